import fc from 'fast-check';
import { Clock, ManualClock } from 'mortise/addons/commons';
import { onPostgres, startApp } from '../support/app.js';
import { http } from '../support/http.js';
import { basic, withUsers } from '../support/users.js';

const WORDS =
  `l'été Été summer sum Straße strasse ŒUVRE foo-bar foo_bar "2024" 3.14 100% a@b.example running runs the NOT
  or 東京都 京都 Привет ΟΔΟΣ हिन्दी 한국어 İstanbul naïve ２０２４ C++ \\ * & Zürich zur 🙂`.split(/\s+/);
const phrase = (minLength, maxLength) =>
  fc.array(fc.constantFrom(...WORDS), { minLength, maxLength }).map((words) => words.join(' '));
const tag = fc.constantFrom('Team', 'team', 'été');
const TEXTS = fc.sample(fc.tuple(phrase(1, 3), phrase(0, 3), phrase(2, 10), tag), { seed: 1, numRuns: 30 });
const QUERIES = [...WORDS, 'e', 'su', '#team', 'Mary', ...fc.sample(phrase(2, 2), { seed: 2, numRuns: 20 })];

/** The same writes at the same moments, so that ids and dates are the same too. Many dates are equal. */
async function startFilled(properties) {
  const clock = new ManualClock('2030-01-01T00:00:00Z');
  const options = { addons: ['rest', 'content'], properties, replace: [[Clock, clock]] };
  const app = await startApp(withUsers({ mary: '' }, options));
  const web = http(app, basic('mary'));
  const spaces = [];
  for (const displayName of ['Été à Zürich', 'ete', 'Straße', '東京都', 'foo_bar 100%']) {
    spaces.push((await web.post('/rest/v1/social/spaces', { displayName })).body);
  }
  for (const [at, [words, summary, text, name]] of TEXTS.entries()) {
    const { id: spaceId, groupId } = spaces[at % 2];
    const [title, body] = [`${words} ${at}`, `<p>${text} <a class="metadata-tag">#${name}</a></p>`];
    const publicationState = at % 5 === 0 ? 'draft' : 'posted';
    const answers = [
      await web.post('/content/rest/contents', { spaceId, title, summary, body, publicationState }),
      await web.post('/rest/notes/note', { wikiType: 'group', wikiOwner: groupId, title, content: body }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([200, 200]);
    if (at % 4 === 0) await clock.advance(1000);
  }
  return Object.assign(app, { web });
}

(onPostgres ? describe : describe.skip)('SQLite and PostgreSQL give the same results, order and excerpts', () => {
  const apps = [];
  beforeAll(async () => {
    for (const properties of [{ 'mortise.database.url': 'sqlite:mortise.db' }, {}])
      apps.push(await startFilled(properties));
  }, 180_000);
  afterAll(() => Promise.all(apps.map((app) => app.close())));

  test.each([
    ['articles', '/content/rest/contents/search?limit=5&offset=1', 'query', (body) => body],
    ['a filter', '/content/rest/contents?filter=myPosted&returnSize=true', 'text', (body) => body.news],
    ['drafts', '/content/rest/contents?filter=drafts', 'text', (body) => body.news],
    ['notes', '/rest/notes/contextsearch?limit=5', 'keyword', (body) => body.jsonList],
    ['spaces', '/rest/v1/social/spaces', 'q', (body) => body.spaces],
  ])('for %s', async (_name, path, parameter, resultsIn) => {
    let answered = 0;
    for (const text of QUERIES) {
      const [sqlite, postgres] = await Promise.all(
        apps.map(({ web }) => web.get(path, { query: { [parameter]: text } })),
      );
      expect([text, postgres.status, postgres.body]).toEqual([text, 200, sqlite.body]);
      if (resultsIn(sqlite.body).length > 0) answered++;
    }
    expect(answered).toBeGreaterThan(8);
  });
});
