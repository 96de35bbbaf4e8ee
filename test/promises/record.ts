// Writes releases/VERSION. It needs the helpers of tests, so scripts/record-promises.sh runs it with jest.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { Clock, ManualClock } from 'mortise/addons/commons';
import { Database } from 'mortise/addons/persistence';
import { readTables } from '../../addons/persistence/schema/catalog.js';
import { keyPair } from '../addons/saml/keys.js';
import { SITE_KEYS, useProvider } from '../addons/saml/site.js';
import { onPostgres, startApp } from '../support/app.js';
import { CHECKOUT, mortise } from '../support/command.js';
import { pluginXml } from '../support/declare.js';
import { makeHome } from '../support/home.js';
import { USER_PROPERTIES, usersXml } from '../support/users.js';
import { answerTo } from './answers.js';
import { fill } from './fill.js';
import { changesBetween } from './lines.js';
import { RELEASES, releases } from './releases.js';
import { migrations, SAML, surface } from './surface.js';

const DEPLOYMENT = 'org.exoplatform.services.deployment';
const saml = useProvider();

const filesIn = (folder, prefix) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [`${prefix}/${path}`, readFileSync(join(folder, path))]),
  );

const FIRST_CONTENT = {
  'extensions/welcome/welcome.xml': `<sv:node xmlns:sv="http://www.jcp.org/jcr/sv/1.0" sv:name="welcome">
    <sv:property sv:name="jcr:primaryType" sv:type="Name"><sv:value>exo:article</sv:value></sv:property>
    <sv:property sv:name="exo:title" sv:type="String"><sv:value>Welcome</sv:value></sv:property></sv:node>`,
  'extensions/welcome/conf/portal/configuration.xml': `<configuration>${pluginXml(
    `${DEPLOYMENT}.WCMContentInitializerService`,
    'addPlugin',
    `${DEPLOYMENT}.plugins.XMLDeploymentPlugin`,
    `<object-param><name>welcome</name><object type="${DEPLOYMENT}.DeploymentDescriptor">
      <field name="sourcePath"><string>war:/welcome.xml</string></field>
      <field name="target"><object type="${DEPLOYMENT}.DeploymentDescriptor$Target">
        <field name="workspace"><string>collaboration</string></field>
        <field name="nodePath"><string>/documents</string></field>
      </object></field>
    </object></object-param>`,
  )}</configuration>`,
};

function homeFiles() {
  const properties = { ...USER_PROPERTIES, ...SAML, 'gatein.sso.skip.jsp.redirection': false };
  return {
    'conf/exo.properties': Object.entries(properties)
      .map((pair) => `${pair.join('=')}\n`)
      .join(''),
    'idp.crt': keyPair('provider', { days: 36_500 }).certificate,
    'extensions/users.xml': `<configuration>${usersXml({ john: '', mary: 'manager:/sales' })}</configuration>`,
    ...filesIn(`${CHECKOUT}test/servers/shop`, 'extensions/shop'),
    ...FIRST_CONTENT,
  };
}

/** The keys that sign john in stay outside the home. */
function liveProvider() {
  const keys = makeHome({ key: SITE_KEYS.key, site: SITE_KEYS.certificate, provider: saml.provider.keys.certificate });
  return {
    'gatein.sso.idp.url': `${saml.provider.url}/sso`,
    'gatein.sso.idp.certificate': join(keys, 'provider'),
    'gatein.sso.sp.key': join(keys, 'key'),
    'gatein.sso.sp.certificate': join(keys, 'site'),
  };
}

async function emptyTablesOf(db) {
  const empty = [];
  for (const { name } of await readTables(db))
    if (!(await db.queryValue(`SELECT COUNT(*) FROM ${name}`))) empty.push(name);
  return empty;
}

async function writeSite() {
  const now = new Date().toISOString();
  const app = await startApp({
    addons: 'all',
    files: homeFiles(),
    properties: { ...liveProvider(), 'mortise.database.url': 'sqlite:mortise.db' },
    replace: [[Clock, new ManualClock(now)]],
  });
  try {
    const answers = [];
    for (const request of await fill(app, saml)) answers.push({ ...request, ...(await answerTo(app, request)) });
    // A new table needs a row from fill.ts, and a path that nobody can read shows nothing.
    expect(await emptyTablesOf(app.get(Database))).toEqual([]);
    const read = new Set(answers.filter(({ status }) => status === 200).map(({ path }) => path));
    expect([...new Set(answers.map(({ path }) => path).filter((path) => !read.has(path)))]).toEqual([
      expect.stringMatching(/contents\/\d+$/),
    ]);

    await app.kernel.stop();
    const backup = join(makeHome(), 'backup');
    expect(await mortise(['backup', backup, app.home])).toMatchObject({ code: 0 });
    rmSync(join(app.home, 'data/cache'), { recursive: true, force: true });
    const files = {
      ...filesIn(app.home, 'home'),
      ...filesIn(backup, 'backup'),
      'expected/answers.json': Buffer.from(JSON.stringify({ now, answers })),
    };
    return zipSync(files, { level: 9 });
  } finally {
    await app.close();
  }
}

test('records this release', async () => {
  expect(onPostgres).toBe(true);
  const kept = {
    'surface.txt': `${changesBetween(releases().at(-1)?.surface, await surface()).join('\n')}\n`,
    'migrations.json': JSON.stringify(
      { sqlite: await migrations('sqlite'), postgres: await migrations('postgres') },
      null,
      2,
    ),
    'site.zip': await writeSite(),
  };
  const folder = join(RELEASES, JSON.parse(readFileSync(`${CHECKOUT}package.json`, 'utf8')).version);
  // This fails for a version that has its record.
  mkdirSync(folder);
  for (const [name, content] of Object.entries(kept)) writeFileSync(join(folder, name), content);
}, 600_000);
