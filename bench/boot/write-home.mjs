import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const params = (value) => `<init-params><value-param><name>v</name><value>${value}</value></value-param></init-params>`;

const pluginXml = ({ name, priority, value }) =>
  `<component-plugin><name>${name}</name><set-method>addPlugin</set-method><type>Plugin</type>` +
  `<priority>${priority}</priority>${params(value)}</component-plugin>`;

export function writeHome(home, { components, plugins }) {
  const attached = components.map(() => []);
  for (const plugin of plugins) attached[plugin.target].push(pluginXml(plugin));
  const lines = components.flatMap(({ id, value }) => [
    `<component><type>Service${id}</type>${params(value)}</component>`,
    `<external-component-plugins><target-component>Service${id}</target-component>`,
    ...attached[id],
    '</external-component-plugins>',
  ]);
  mkdirSync(join(home, 'conf/portal'), { recursive: true });
  writeFileSync(
    join(home, 'conf/portal/configuration.xml'),
    `<configuration>\n${lines.join('\n')}\n</configuration>\n`,
  );
}
