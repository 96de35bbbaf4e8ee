import { RARE_WORD, TARGET } from '../content/corpus.mjs';
import { signIn } from './site.mjs';

const CLIENTS = 8;
const CONTENTS = '/content/rest/contents';
const BODY = `<p>${'Some words about what has happened. '.repeat(50)}<a class="metadata-tag">#load</a></p>`;

/** Each is `[how often, what the client does]`. */
function errandsOf(server, ask, anyId) {
  async function publish() {
    const form = new FormData();
    form.append('file', new Blob([Buffer.alloc(100_000, 'a file ')]), 'a.txt');
    const { uploadId } = await ask('POST', '/rest/upload', form);
    const text = { spaceId: 'space0', title: 'Under load', body: BODY, attachments: [{ uploadId }] };
    const draft = await ask('POST', CONTENTS, text);
    const post = { spaceId: 'space0', id: draft.id, publicationState: 'posted', activityPosted: true };
    const article = await ask('POST', CONTENTS, post);
    await ask('PUT', `${CONTENTS}/${article.id}`, { title: 'Edited under load' });
    await ask('GET', article.attachments[0].url);
    if (anyId() % 2 === 0) await ask('DELETE', `${CONTENTS}/${article.id}`);
  }
  return [
    [120, () => ask('GET', `${CONTENTS}/${anyId()}`)],
    [20, () => ask('GET', `${CONTENTS}?offset=${anyId() % 50}`)],
    [10, () => ask('GET', `${CONTENTS}/byTarget/${TARGET}`)],
    [10, () => ask('GET', `${CONTENTS}/search?query=${RARE_WORD}`)],
    [10, () => ask('GET', '/rest/v1/social/activities')],
    [10, () => ask('GET', '/portal/classic')],
    [10, () => ask('GET', `/portal/news/${anyId()}`)],
    [6, () => ask('POST', `${CONTENTS}/markAsRead/${anyId()}`)],
    [3, publish],
    [1, () => signIn(server)],
  ];
}

/** Reads, searches, pages and writes as fast as they are answered. Gives the server's memory at each second. */
export async function mixedLoad(server, ids, seconds) {
  const cookie = await signIn(server);
  let [seed, requests] = [1, 0];
  const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];

  async function ask(method, path, data) {
    const isJson = data && !(data instanceof FormData);
    const headers = { cookie, ...(isJson && { 'content-type': 'application/json' }) };
    const answer = await fetch(server.url + path, { method, headers, body: isJson ? JSON.stringify(data) : data });
    const text = await answer.text();
    if (!answer.ok) throw new Error(`${method} ${path} answered ${answer.status}: ${text.slice(0, 500)}`);
    requests++;
    return data && JSON.parse(text);
  }

  const errands = errandsOf(server, ask, () => pick(ids)).flatMap(([weight, errand]) => Array(weight).fill(errand));
  const end = performance.now() + seconds * 1000;
  const samples = [];
  const sampling = setInterval(() => samples.push(server.memory().mib), 1000);
  const client = async () => {
    while (performance.now() < end) await pick(errands)();
  };
  await Promise.all(Array.from({ length: CLIENTS }, client)).finally(() => clearInterval(sampling));
  return { samples, requests, peakMib: server.memory().peakMib };
}
