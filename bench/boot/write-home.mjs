import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const params = (value) =>
  `<init-params><value-param><name>value</name><value>${value}</value></value-param></init-params>`;

export function writeHome(home, { components, plugins }) {
  const lines = [
    ...components.map(
      ({ id, value }) => `<component><type>org.acme.bench.Service${id}</type>${params(value)}</component>`,
    ),
    ...plugins.map(
      ({ name, target, priority, value }) =>
        `<external-component-plugins><target-component>org.acme.bench.Service${target}</target-component>` +
        `<component-plugin><name>${name}</name><set-method>addPlugin</set-method><type>org.acme.bench.Plugin</type>` +
        `<priority>${priority}</priority>${params(value)}</component-plugin></external-component-plugins>`,
    ),
  ];
  mkdirSync(join(home, 'conf/portal'), { recursive: true });
  writeFileSync(
    join(home, 'conf/portal/configuration.xml'),
    `<configuration>\n${lines.join('\n')}\n</configuration>\n`,
  );
}
