import {
  boot,
  brief,
  component,
  configuration,
  diagnose,
  external,
  object,
  plugin,
  PORTAL,
  recorder,
  ROOT,
  value,
} from './support.js';

const [Holder, Part] = [recorder('Holder'), recorder('Part')];
const classes = [Holder, Part];
const holder = (text, more = {}) => component('Holder', { params: value('v', text), ...more });
const importing = (...addresses) => addresses.map((address) => `<import>${address}</import>`).join('\n');
const attaching = (name) => external('Holder', plugin(name, 'Part'));
const winner = (kernel) => kernel.get(Holder).params.value('v');
const attached = (container) => container.get(Holder).plugins.map(({ name }) => name);

describe('imports', () => {
  test('an import overrides its importer, wherever it stands, and is loaded once', async () => {
    const kernel = await boot(
      {
        [PORTAL]: configuration(importing('a.xml', 'b.xml'), holder('top')),
        'conf/portal/a.xml': configuration(importing('b.xml'), holder('a'), attaching('a')),
        'conf/portal/b.xml': configuration(holder('b'), attaching('b')),
      },
      { classes },
    );
    expect([winner(kernel), attached(kernel)]).toEqual(['b', ['a', 'b']]);
  });

  test('war: is the last extension that has the file, and classpath: searches them too', async () => {
    const kernel = await boot(
      {
        'extensions/a/WEB-INF/conf/configuration.xml': configuration(importing('war:/conf/x.xml', 'classpath:/y.xml')),
        'extensions/a/WEB-INF/conf/x.xml': configuration(holder('a')),
        'extensions/a/WEB-INF/classes/y.xml': configuration(attaching('y')),
        'extensions/b/WEB-INF/conf/x.xml': configuration(holder('b')),
      },
      { classes },
    );
    expect([winner(kernel), attached(kernel)]).toEqual(['b', ['y']]);
  });

  test('a cycle and a missing jar warn, and any other missing import is an error', async () => {
    const found = await diagnose([importing('configuration.xml', 'jar:/x.xml', 'war:/x.xml', 'x.xml')]);
    expect(brief(found)).toEqual([
      '2 warning import-cycle',
      '3 warning missing-import',
      '4 error missing-import',
      '5 error missing-import',
    ]);
  });

  test('they nest 50 deep and no more', async () => {
    const chain = (length) => ({
      [PORTAL]: configuration(importing('1.xml')),
      ...Object.fromEntries(
        Array.from({ length }, (_, n) => [
          `conf/portal/${n + 1}.xml`,
          configuration(n + 1 < length ? importing(`${n + 2}.xml`) : ''),
        ]),
      ),
    });
    expect(await diagnose(chain(50))).toEqual([]);
    expect(brief(await diagnose(chain(51)))).toEqual(['2 error limit-exceeded']);
  });
});

describe('override and removal', () => {
  test('a later declaration replaces params and inline plugins, and keeps external ones', async () => {
    const kernel = await boot(
      {
        'extensions/a.xml': configuration(holder('a', { plugins: plugin('inline', 'Part') }), attaching('external')),
        [PORTAL]: configuration(holder('home')),
      },
      { classes },
    );
    expect([winner(kernel), attached(kernel)]).toEqual(['home', ['external']]);
  });

  test('a removal applies after all files, and takes the plugins along without a word', async () => {
    const kernel = await boot(
      {
        'extensions/a.xml': configuration('<remove-configuration>Holder</remove-configuration>'),
        [PORTAL]: configuration(holder('home'), attaching('p')),
      },
      { classes },
    );
    expect([kernel.container().find(Holder), kernel.diagnostics]).toEqual([undefined, []]);
  });

  test('remove-plugin switches off by name, or by name and type', async () => {
    const declared = configuration(
      holder(''),
      attaching('x'),
      attaching('y'),
      external('Holder', plugin('y', 'Holder')),
    );
    const removals = [
      '<remove-plugin target="Holder" name="x"/>',
      '<remove-plugin target="Holder" name="y" type="Part"/>',
    ];
    const kernel = await boot({ 'extensions/a.xml': configuration(...removals), [PORTAL]: declared }, { classes });
    expect(kernel.get(Holder).plugins).toEqual([expect.any(Holder)]);
  });

  test('removing what is not there warns with the nearest name', async () => {
    const found = await diagnose(
      [
        holder(''),
        attaching('news'),
        '<remove-plugin target="Holder" name="nwes"/>',
        '<remove-configuration>Holdre</remove-configuration>',
      ],
      { classes },
    );
    expect(found.map(({ code, hint }) => [code, hint])).toEqual([
      ['nothing-to-remove', 'Did you mean news?'],
      ['nothing-to-remove', 'Did you mean Holder?'],
    ]);
  });
});

describe('root and portals', () => {
  const Needy = recorder('Needy', [], { inject: [Holder] });
  const options = { classes: [...classes, Needy] };
  const DEFINITION = 'org.exoplatform.container.definition.PortalContainer';
  const names = (...list) =>
    `<collection type="java.util.ArrayList">${list.map((name) => `<value><string>${name}</string></value>`).join('')}</collection>`;
  const defining = (method, type, params) =>
    configuration(external(`${DEFINITION}Config`, plugin('p', `${DEFINITION}${type}`, { method, params })));

  test("a portal's key hides root's, but a root component is built from root's", async () => {
    const kernel = await boot(
      { [ROOT]: configuration(holder('root'), component('Needy')), [PORTAL]: configuration(holder('portal')) },
      options,
    );
    expect([winner(kernel), kernel.get(Needy).args[0].params.value('v')]).toEqual(['portal', 'root']);
  });

  test("root cannot see a portal's component", async () => {
    const found = await diagnose(
      { [ROOT]: configuration(component('Needy')), [PORTAL]: configuration(holder('')) },
      options,
    );
    expect(found).toMatchObject([{ code: 'unknown-dependency', hint: expect.stringContaining('root cannot see') }]);
  });

  test('plugins cross to the container that has their target', async () => {
    const down = await boot({ [ROOT]: configuration(attaching('p')), [PORTAL]: configuration(holder('')) }, options);
    const up = await boot({ [ROOT]: configuration(holder('')), [PORTAL]: configuration(attaching('p')) }, options);
    expect([attached(down), attached(up.container('root'))]).toEqual([['p'], ['p']]);
  });

  test('a second portal has its own instances and settings, and root gets a plugin once', async () => {
    const settings = '<map type="java.util.HashMap"><entry><key>colour</key><value>red</value></entry></map>';
    const kernel = await boot(
      {
        [ROOT]: defining(
          'registerPlugin',
          'DefinitionPlugin',
          object('d', `${DEFINITION}Definition`, { name: 'shop', settings }),
        ),
        'extensions/a/conf/configuration.xml': configuration(component('Part')),
        [PORTAL]: configuration(
          holder('${portal.container.name} ${portal.container.colour:plain}'),
          external('Part', plugin('once', 'Part')),
        ),
      },
      options,
    );
    expect([winner(kernel), winner(kernel.container('shop'))]).toEqual(['portal plain', 'shop red']);
    expect(kernel.get(Part).plugins).toHaveLength(1);
  });

  test('an extension orders itself and adds a profile the eXo way', async () => {
    const change = object('c', `${DEFINITION}DefinitionChange$AddDependenciesAfter`, {
      dependencies: names('a'),
      target: 'b',
    });
    const profiles = '<values-param><name>add.profiles</name><value>extra</value></values-param>';
    const kernel = await boot(
      {
        'extensions/a/META-INF/exo-conf/configuration.xml': defining(
          'registerChangePlugin',
          'DefinitionChangePlugin',
          change + profiles,
        ),
        'extensions/a/WEB-INF/conf/configuration.xml': configuration(attaching('a')),
        'extensions/b/WEB-INF/conf/configuration.xml': configuration(attaching('b')),
        [PORTAL]: configuration(holder('').replace('<component', '$& profiles="extra"')),
      },
      options,
    );
    expect([attached(kernel), kernel.diagnostics]).toEqual([['b', 'a'], []]);
  });
});
