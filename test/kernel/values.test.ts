import { component as named, field, InitParams, param } from 'mortise';
import { boot, brief, component, configuration, diagnose, fieldsXml, object, recorder, value } from './support.js';

const Holder = recorder('Holder');

@named('Bag')
class Bag {
  content: unknown = 'initial';
}

const classes = [Holder, Bag];
const holding = (params) => [component('Holder', { params })];
const paramsOf = async (params) => (await boot(holding(params), { classes })).get(Holder).params;
const bagOf = (content) => object('bag', 'Bag', { content });

describe('params', () => {
  test('each kind arrives in its own form, and an absent one is undefined', async () => {
    const params = await paramsOf(`${value('a', ' x ')}
      <values-param><name>b</name><value>1</value><value>2</value></values-param>
      <properties-param><name>c</name><property name="k" value="v"/></properties-param>${bagOf('text')}`);
    expect([params.value('a'), params.values('b'), params.properties('c')]).toEqual(['x', ['1', '2'], { k: 'v' }]);
    expect(params.object('bag')).toBeInstanceOf(Bag);
    expect([params.value('b'), params.values('z'), params.object('z')]).toEqual([undefined, undefined, undefined]);
    expect(() => params.requiredValue('z')).toThrow('The value-param z is required.');
  });

  test('a class without params still gets an InitParams', async () => {
    expect((await paramsOf(undefined)).names()).toEqual([]);
  });

  test.each(['0E68', '007', '1.10', 'true', 'null', '\u00a0x'])('the text %s arrives as written', async (text) => {
    expect((await paramsOf(value('a', text))).value('a')).toBe(text);
  });

  test('text, CDATA and references around a comment are joined', async () => {
    const params = await paramsOf(value('a', 'a&amp;<!-- no --><![CDATA[<b>&amp;]]>&#233;&#x1F600;'));
    expect(params.value('a')).toBe('a&<b>&amp;é😀');
  });

  test('of a repeated param the last wins, with a warning', async () => {
    const kernel = await boot(holding(`${value('a', '1')}\n${value('a', '2')}`), { classes });
    expect(kernel.get(Holder).params.value('a')).toBe('2');
    expect(brief(kernel.diagnostics)).toEqual(['3 warning repeated-name']);
  });
});

describe('typed values', () => {
  test.each([
    ['<string>007</string>', '007'],
    ['bare', 'bare'],
    ['', null],
    ['<int>-2147483648</int>', -2147483648],
    ['<long>9007199254740991</long>', 9007199254740991],
    ['<double>1.5d</double>', 1.5],
    ['<double>.5f</double>', 0.5],
    ['<double>0x1p3</double>', 8],
    ['<double>NaN</double>', NaN],
    ['<boolean>TRUE</boolean>', true],
    ['<boolean>0</boolean>', false],
    ['<date>2030-01-31</date>', new Date('2030-01-31T00:00:00Z')],
    ['<date>2030-01-31T09:00:00+02:00</date>', new Date('2030-01-31T07:00:00Z')],
    ['<collection type="java.util.ArrayList"><value><int>1</int><int>2</int></value></collection>', [1, 2]],
    ['<collection type="java.util.HashSet"><value>a</value><value>a</value></collection>', new Set(['a'])],
    ['<map type="java.util.HashMap"><entry><key><int>1</int></key><value>a</value></entry></map>', new Map([[1, 'a']])],
    ['<native-array type="int"><array>1, 2</array></native-array>', [1, 2]],
    [`<object type="Bag">${fieldsXml({ content: 'in' })}</object>`, { content: 'in' }],
  ])('%s', async (xml, expected) => {
    expect((await paramsOf(bagOf(xml))).object('bag').content).toEqual(expected);
  });

  test('a long keeps all 64 bits', async () => {
    const { content } = (await paramsOf(bagOf('<long>9223372036854775807</long>'))).object('bag');
    expect(content === 2n ** 63n - 1n).toBe(true);
  });

  test.each([
    '<int>2147483648</int>',
    '<int></int>',
    '<int>1.0</int>',
    '<long>9223372036854775808</long>',
    '<double>1,5</double>',
    '<boolean>yes</boolean>',
    '<date>2030-02-30</date>',
    '<native-array type="int"><array>1,x</array></native-array>',
  ])('%s is an error', async (xml) => {
    expect(brief(await diagnose(holding(bagOf(xml)), { classes }))).toEqual(['2 error bad-value']);
  });

  test.each(['__proto__', 'constructor', 'toString'])('the field %s is never written', async (name) => {
    const evil = `<object type="Bag">${fieldsXml({ content: 'evil' })}</object>`;
    const kernel = await boot(holding(object('bag', 'Bag', { [name]: evil })), { classes });
    const bag = kernel.get(Holder).params.object('bag');
    expect([Object.keys(bag), Object.getPrototypeOf(bag)]).toEqual([['content'], Bag.prototype]);
    expect(brief(kernel.diagnostics)).toEqual(['2 warning unknown-field']);
  });
});

describe('declared params and fields', () => {
  @named('Rule')
  class Rule {
    static fields = {
      name: field.string({ required: true }),
      weight: field.int(),
      tags: field.set(field.string()),
    };
    weight = 1;
  }

  @named('Shop')
  class Shop {
    static params = {
      title: param.string({ required: true }),
      size: param.int({ default: 10, min: 1, property: 'shop.size' }),
      mode: param.string({ oneOf: ['open', 'closed'] }),
      limits: param.entries({ daily: param.int() }),
      rules: param.objects(Rule),
    };
    settings;
    constructor(params: InitParams) {
      this.settings = params.read(Shop.params);
    }
  }

  const options = { classes: [Shop, Rule, Bag] };
  const title = value('title', 'T');
  const shop = (...params) => [component('Shop', { params: `\n${params.join('\n')}` })];

  test('they are read with their types and defaults, and objects of any name', async () => {
    const rules = [object('x', 'Rule', { name: 'a' }), object('y', 'Rule', { name: 'b', weight: '<int>2</int>' })];
    const kernel = await boot(shop(title, ...rules), options);
    expect(kernel.get(Shop).settings).toEqual({
      title: 'T',
      size: 10,
      rules: [
        { name: 'a', weight: 1 },
        { name: 'b', weight: 2 },
      ],
    });
    expect(kernel.diagnostics).toEqual([]);
  });

  test('a property supplies an absent param, and is named when it is wrong', async () => {
    const given = (size) => ({ ...options, properties: { 'shop.size': size } });
    expect((await boot(shop(title), given(3))).get(Shop).settings.size).toBe(3);
    expect((await diagnose(shop(title), given('x')))[0].message).toContain('(from shop.size, -D)');
  });

  test('a wrong value from exo.properties is shown at its line there', async () => {
    const files = { 'extensions/shop.xml': configuration(...shop(title)), 'conf/exo.properties': 'a=b\nshop.size=ten' };
    expect(await diagnose(files, options)).toMatchObject([{ code: 'bad-param', file: 'conf/exo.properties', line: 2 }]);
  });

  test.each([
    [[], '2 error missing-param', 'named title'],
    [[value('titel', 'T')], '3 error missing-param', 'Did you mean title?'],
    [[title, value('sise', '1')], '4 warning unknown-param', 'Did you mean size?'],
    [[title, value('size', 'ten')], '4 error bad-param', 'a whole number'],
    [[title, value('size', '0')], '4 error bad-param', 'at least 1'],
    [[title, value('mode', 'opne')], '4 error bad-param', 'Did you mean open?'],
    [['<values-param><name>title</name></values-param>'], '3 error bad-param', '<value-param>'],
    [
      [title, '<properties-param><name>limits</name><property name="daily" value="x"/></properties-param>'],
      '4 error bad-param',
      'a whole number',
    ],
    [[title, object('x', 'Bag', {})], '4 error bad-param', 'Use Rule'],
    [[title, object('x', 'Rule', {})], '4 error missing-field', '<field name="name">'],
    [[title, object('x', 'Rule', { name: 'a', wieght: '' })], '4 warning unknown-field', 'Did you mean weight?'],
    [[title, object('x', 'Rule', { name: 'a', weight: '<string>2</string>' })], '4 error bad-field', '<int>'],
  ])('fault %#: %j gives %s', async (params, expected, hint) => {
    const found = await diagnose(shop(...params), options);
    expect(brief(found)).toEqual([expected]);
    expect(found[0].hint).toContain(hint);
  });

  test("a class's own check sees the params and can point at one, with nothing constructed", async () => {
    const log = [];
    const Checked = Object.assign(recorder('Checked', log), {
      check: ({ params, error }) =>
        error({ code: 'too-loud', message: params.value('a'), hint: 'Hush.' }, params.locate('a')),
    });
    const found = await diagnose([component('Checked', { params: `\n${value('a', 'BANG')}` })], { classes: [Checked] });
    expect(found).toMatchObject([{ code: 'too-loud', message: 'BANG', line: 3 }]);
    expect(log).toEqual([]);
  });
});
