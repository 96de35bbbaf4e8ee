import { all, component as named, Container, inject, InitParams, lazy, optional } from 'mortise';
import { boot, brief, component, diagnose, external, plan, plugin, recorder, value } from './support.js';

abstract class Store {}
@named('Disk', 'org.acme.Disk')
class Disk extends Store {
  added = [];
  addPlugin(added) {
    this.added.push(added.name);
  }
}
@named('Memory')
class Memory extends Store {}
@named('Shop')
class Shop {
  constructor(
    readonly store: Store,
    readonly params: InitParams,
  ) {}
}
const Part = recorder('Part');
const classes = [Disk, Memory, Shop, Part];

describe('dependencies', () => {
  test('they come from parameter types, and the only assignable component will do', async () => {
    const kernel = await boot([component('Shop', { params: value('a', '1') }), component('Disk')], { classes });
    expect(kernel.get(Shop).store).toBe(kernel.get(Disk));
    expect(kernel.get(Store)).toBe(kernel.get('org.acme.Disk'));
    expect(kernel.get(Shop).params.value('a')).toBe('1');
  });

  test('several assignable ones are an error that names them', async () => {
    const found = await diagnose([component('Shop'), component('Disk'), component('Memory')], { classes });
    expect(found).toMatchObject([{ code: 'ambiguous-dependency', message: expect.stringContaining('Disk, Memory') }]);
  });

  test('optional, all, lazy and inject', async () => {
    @named('Many')
    class Many {
      constructor(
        @optional('Absent') readonly absent,
        @all(Store) readonly stores,
        @lazy('Needy') readonly needy,
        @inject('Memory') readonly memory,
      ) {}
    }
    const Needy = recorder('Needy', [], { inject: [Many] });
    const kernel = await boot(
      ['Many', 'Needy', 'Disk', 'Memory'].map((type) => component(type)),
      {
        classes: [...classes, Many, Needy],
      },
    );
    const { absent, stores, needy, memory } = kernel.get(Many);
    expect([absent, stores]).toEqual([undefined, [expect.any(Disk), expect.any(Memory)]]);
    expect(needy()).toBe(kernel.get(Needy));
    expect(memory).toBe(stores[1]);
  });

  test('the names of one class are one key, for override, target and removal', async () => {
    const statements = [component('Disk'), external('org.acme.Disk', plugin('p', 'Part'))];
    expect((await boot(statements, { classes })).get(Disk).added).toEqual(['p']);
    const overridden = await boot([component('Disk'), component('Memory', { key: 'org.acme.Disk' })], { classes });
    expect(overridden.get('Disk')).toBeInstanceOf(Memory);
    const removed = await boot([component('Disk'), '<remove-configuration>org.acme.Disk</remove-configuration>'], {
      classes,
    });
    expect(removed.container().find('Disk')).toBeUndefined();
  });

  test('a multi-instance component is new, with its plugins, for each lookup', async () => {
    const more = '<multi-instance>true</multi-instance>';
    const kernel = await boot([component('Disk', { more, plugins: plugin('p', 'Part') })], { classes });
    expect(kernel.get(Disk)).not.toBe(kernel.get(Disk));
    expect(kernel.get(Disk).added).toEqual(['p']);
  });

  test('a cycle is shown as its path', async () => {
    const ring = [
      ['A', 'B'],
      ['B', 'C'],
      ['C', 'A'],
    ].map(([name, next]) => recorder(name, [], { inject: [next] }));
    const found = await diagnose(
      ['A', 'B', 'C'].map((type) => component(type)),
      { classes: ring },
    );
    expect(found).toMatchObject([{ code: 'dependency-cycle', message: expect.stringContaining('A -> B -> C -> A') }]);
  });

  test('a chain of 10,000 boots, deepest first', async () => {
    const log = [];
    const names = Array.from({ length: 10_000 }, (_, n) => `C${n}`);
    const chain = names.map((name, n) => recorder(name, log, { inject: names.slice(n + 1, n + 2) }));
    await boot([names.map((name) => component(name)).join('')], { classes: chain });
    expect(log.slice(10_000)).toEqual(names.toReversed().map((name) => `start ${name}`));
  });

  test.each([
    [
      'two arguments',
      class {
        constructor(
          readonly store,
          readonly other,
        ) {}
      },
    ],
    [
      'one argument',
      class {
        constructor(readonly store) {}
      },
    ],
  ])('a class of %s compiled without parameter types is a located error', async (_, Bare) => {
    const found = await diagnose([component('Bare')], { classes: [named('Bare')(Bare)] });
    expect(found).toMatchObject([
      { code: 'undeclared-dependencies', line: 2, hint: expect.stringContaining('static inject') },
    ]);
  });

  test('a replacement takes the place of a component', async () => {
    const fake = {};
    const kernel = await boot([component('Shop'), component('Disk')], { classes, replace: [[Disk, fake]] });
    expect(kernel.get(Shop).store).toBe(fake);
  });

  test('a lookup that fails says why', async () => {
    const kernel = await plan([component('Disk'), component('Memory')], { classes });
    expect(() => kernel.get(Disk)).toThrow('not running');
    await kernel.start();
    expect(() => kernel.get('Memroy')).toThrow('Did you mean Memory?');
    expect(() => kernel.get(Store)).toThrow('Disk, Memory');
    expect(kernel.get(Container).name).toBe('portal');
  });
});

describe('plugins', () => {
  test('inline ones come first, each group by priority and then in load order', async () => {
    const part = (name, priority) => plugin(name, 'Part', { priority });
    const kernel = await boot(
      [
        external('Disk', part('e', 1), part('c', -5), part('f', 1)),
        component('Disk', { plugins: part('b', 9) + part('a') }),
        external('Disk', part('d')),
      ],
      { classes },
    );
    expect(kernel.get(Disk).added.join('')).toBe('abcdef');
  });

  test('one may need a component that needs its target, and everything attaches before anything starts', async () => {
    const log = [];
    const own = [
      recorder('Target', log),
      recorder('User', log, { inject: ['Target'] }),
      recorder('P', log, { inject: ['User'] }),
    ];
    await boot([component('Target'), component('User'), external('Target', plugin('p', 'P'))], { classes: own });
    expect(log).toEqual(['new Target', 'new User', 'new P', 'attach p', 'start Target', 'start User', 'start P']);
  });

  test('a target may be the type of exactly one component', async () => {
    const aimed = external('Disk', plugin('p', 'Part'));
    expect((await boot([component('Disk', { key: 'a' }), aimed], { classes })).get('a').added).toEqual(['p']);
    const found = await diagnose([component('Disk', { key: 'a' }), component('Disk', { key: 'b' }), aimed], {
      classes,
    });
    expect(brief(found)).toEqual(['4 error ambiguous-target']);
  });

  test('a plugin of the wrong class is caught, with the set-method that would take it', async () => {
    const Picky = Object.assign(recorder('Picky', [], { addStore() {} }), {
      setMethods: { addPlugin: Part, addStore: Store },
    });
    const found = await diagnose([component('Picky', { plugins: plugin('p', 'Disk') })], {
      classes: [...classes, Picky],
    });
    expect(found).toMatchObject([{ code: 'wrong-plugin-class', hint: 'Did you mean the set-method addStore?' }]);
  });
});

describe('faults', () => {
  test('all are told together, each cause once, and nothing is constructed', async () => {
    const log = [];
    const found = await diagnose(
      [
        component('Dsik'),
        component('Shop'),
        component('Noisy', { plugins: plugin('p', 'Part', { method: 'addPlugn' }) }),
        external('Nosiy', plugin('p', 'Part')),
      ],
      { classes: [Disk, Shop, Part, recorder('Noisy', log)] },
    );
    expect(brief(found)).toEqual(['2 error unknown-type', '4 error unknown-set-method', '5 warning unknown-target']);
    expect(found.map(({ hint }) => hint)).toEqual(
      ['Disk', 'addPlugin', 'Noisy'].map((name) => `Did you mean ${name}?`),
    );
    expect(log).toEqual([]);
  });

  test('skipUnknown leaves out what has no class, and lets an earlier declaration stand', async () => {
    const kernel = await boot(
      [
        component('Disk'),
        component('org.java.Only', { key: 'org.acme.Disk' }),
        external('Disk', plugin('a', 'Gone'), plugin('b', 'Part')),
      ],
      { classes, skipUnknown: true },
    );
    expect(kernel.get(Disk).added).toEqual(['b']);
    expect(brief(kernel.diagnostics)).toEqual(['3 warning unknown-type', '4 warning unknown-type']);
  });
});
