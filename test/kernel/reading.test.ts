import iconv from 'iconv-lite';
import { boot, brief, component, configuration, diagnose, PORTAL, recorder, value } from './support.js';

const Holder = recorder('Holder');
const classes = [Holder];
const TEXT = 'Été à 5 €';
const body = configuration(component('Holder', { params: value('v', TEXT) }));
const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${body}`;
const encode = (text, encoding, addBOM = false) => iconv.encode(text, encoding, { addBOM });
const faults = (content) => diagnose({ [PORTAL]: content }, { classes });
const KERNEL = 'xml/ns/kernel_1_2.xsd';

describe('a configuration file as people save it', () => {
  test.each([
    ['UTF-8 with a mark', encode(body, 'utf8', true)],
    ['UTF-16LE with a mark', encode(declaring('UTF-16'), 'utf16le', true)],
    ['UTF-16BE with a mark', encode(body, 'utf16be', true)],
    ['UTF-16LE without a mark', encode(body, 'utf16le')],
    ['UTF-32 with a mark', encode(body, 'utf32le', true)],
    ['UTF-8 that declares UTF-16', declaring('utf-16')],
    ['windows-1252 that declares ISO-8859-1', encode(declaring('ISO-8859-1'), 'win1252')],
    ['ISO-8859-15', encode(declaring('ISO-8859-15'), 'iso885915')],
    ['CRLF', declaring('UTF-8').replaceAll('\n', '\r\n')],
    ['CR', declaring('UTF-8').replaceAll('\n', '\r')],
    ['blank lines before the declaration', `\n \n${declaring('UTF-8')}\n\n`],
    ['a DOCTYPE', `<!DOCTYPE configuration SYSTEM "nowhere.dtd">${body}`],
    ['stray text between elements', body.replace('<type>', 'stray<type>')],
    ['the misspelt namespace', body.replace('>', ` xmlns="http://www.exoplaform.org/${KERNEL}">`)],
    ['a prefix', body.replace(/<(\/?)/g, '<$1k:').replace('>', ` xmlns:k="http://www.exoplatform.org/${KERNEL}">`)],
    ['a mistyped schemaLocation', body.replace('>', ' xmlns:xsi="x" xsi:schemaLocation="htp:/ oops">')],
  ])('%s gives the clean result', async (_, content) => {
    const kernel = await boot({ [PORTAL]: content }, { classes });
    expect([kernel.get(Holder).params.value('v'), kernel.diagnostics]).toEqual([TEXT, []]);
  });

  test('UTF-8 that declares Latin-1 is read right, with a warning', async () => {
    const kernel = await boot({ [PORTAL]: declaring('ISO-8859-1') }, { classes });
    expect(kernel.get(Holder).params.value('v')).toBe(TEXT);
    expect(brief(kernel.diagnostics)).toEqual(['3 warning bad-encoding']);
  });

  test.each([
    ['undeclared Latin-1', encode(body, 'win1252'), '2 error bad-encoding', 'another encoding'],
    ['an unknown encoding', declaring('klingon'), '1 error bad-encoding', 'klingon'],
    [
      'a no-break space in a tag',
      body.replace('<type>', '<type\u00a0a="b">'),
      '2 error malformed-xml',
      'no-break space',
    ],
    ['curly quotes', body.replace('<type>', '<type a=“b”>'), '2 error malformed-xml', 'curly quote'],
    ['a bare ampersand', body.replace(TEXT, 'a & b'), '2 error malformed-xml', '& stands alone'],
    ['an HTML entity', body.replace(TEXT, '&nbsp;'), '2 error malformed-xml', '&nbsp;'],
    ['a control character', body.replace(TEXT, '\x1a'), '2 error malformed-xml', 'U+001A'],
    ['a mismatched tag', body.replace('</type>', '</typo>'), '2 error malformed-xml', '<type> is still open'],
    ['a cut file', body.replace('</configuration>', ''), '1 error malformed-xml', 'ends before'],
    ['an empty file', '', '1 error malformed-xml', 'no XML element'],
    ['an entity declaration', `<!DOCTYPE c [<!ENTITY a "b">]>${body}`, '1 error entity-declared', 'Entities'],
    ['another root', '<beans/>', '1 error wrong-root', '<beans>'],
    ['a misspelt element', body.replaceAll('type>', 'tpye>'), '2 error unknown-element', '<tpye>'],
    ['a missing element', configuration('<component/>'), '2 error missing-element', '<type>'],
    ['a repeated element', body.replace('<type>', '<type>Holder</type><type>'), '2 error repeated-element', '<type>'],
    ['markup in a value', body.replace(TEXT, '<b>x</b>'), '2 error unknown-element', 'only text'],
    ['a missing attribute', configuration('<remove-plugin name="a"/>'), '2 error missing-attribute', 'target'],
    ['nesting past the limit', `<configuration>${'<a>'.repeat(50_000)}`, '1 error limit-exceeded', '100'],
    ['a size past the limit', body + ' '.repeat(2 ** 24), '0 error limit-exceeded', '16 MiB'],
  ])('%s is named', async (_, content, expected, words) => {
    const found = await faults(content);
    expect(brief(found)).toEqual([expected]);
    expect(found[0].message).toContain(words);
  });

  test.each([
    ['<external-component-plugins/>', 'Wrap the declarations'],
    ['<configuraton/>', 'Did you mean configuration?'],
    ['<page-set/>', 'another kind of file'],
  ])('the root %s gets the hint "%s"', async (content, hint) => {
    expect(await faults(content)).toMatchObject([{ code: 'wrong-root', hint: expect.stringContaining(hint) }]);
  });

  test('lines and columns count the same with CRLF', async () => {
    const found = await faults('<configuration>\r\n\r\n  <componnet/>\r\n</configuration>');
    expect(found).toMatchObject([{ line: 3, column: 3, excerpt: '  <componnet/>', hint: 'Did you mean component?' }]);
  });
});

describe('a long file, which is parsed in slices', () => {
  const statements = Array.from({ length: 1500 }, (_, n) =>
    component('Holder', { key: `k${n}`, params: value('v', n) }),
  );
  const long = (...middle) => configuration(...statements.slice(0, 700), ...middle, ...statements.slice(700));

  test('statements in a long comment or CDATA stay text', async () => {
    const decoy = component('Decoy').repeat(2000);
    const quoting = component('Holder', { key: 'quoting', params: value('v', `<![CDATA[${decoy}]]>`) });
    const kernel = await boot({ [PORTAL]: long(`<!-- ${decoy} -->`, quoting) }, { classes });
    expect(kernel.container().components()).toHaveLength(1501);
    expect([kernel.get('quoting').params.value('v'), kernel.get('k1499').params.locate().line]).toEqual([decoy, 1503]);
  });

  test.each([
    ['<componnet/>', '702 error unknown-element'],
    ['<import>&nbsp;</import>', '702 error malformed-xml'],
    ['<component>', '1503 error malformed-xml'],
    ['</configuration><configuration>', '702 error malformed-xml'],
  ])('%s in its middle gives %s', async (fault, expected) => {
    expect(brief(await faults(long(fault)))).toEqual([expected]);
  });
});

describe('exo.properties as people save it', () => {
  const clean = `# a comment\nshop.title=${TEXT}\n`;

  test.each([
    ['UTF-8', clean, []],
    ['a mark before the first name', encode(`shop.title=${TEXT}`, 'utf8', true), []],
    ['UTF-16', encode(clean, 'utf16le', true), []],
    ['CRLF', clean.replaceAll('\n', '\r\n'), []],
    ['stray spaces', `  shop.title  =  ${TEXT} \t\n`, []],
    ['escapes and a continued line', 'shop.title:\\u00c9t\\u00e9 \\\n  \\u00e0 5 \\u20ac', []],
    ['Latin-1', encode(clean, 'win1252'), ['2 warning bad-encoding']],
  ])('%s', async (_, content, warnings) => {
    const files = { [PORTAL]: body.replace(TEXT, '${shop.title}'), 'conf/exo.properties': content };
    const kernel = await boot(files, { classes });
    expect([kernel.get(Holder).params.value('v'), brief(kernel.diagnostics)]).toEqual([TEXT, warnings]);
  });
});

describe('secrets', () => {
  test.each([
    ['a broken value', `<value-param><name>password</name>\n<value>hunter2 & co</value></value-param>`],
    [
      'a property',
      `<properties-param><name>p</name>\n<property name="db.secret" value="hunter2"/><x/></properties-param>`,
    ],
    ['an address', `${value('url', 'postgres://ada:hunter2@db/x')}<x/>`],
  ])('the line of %s is shown without it', async (_, params) => {
    const found = await faults(configuration(component('Holder', { params })));
    expect(found[0].excerpt).toContain('******');
    expect(JSON.stringify(found)).not.toContain('hunter2');
  });
});
