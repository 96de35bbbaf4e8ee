import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';

const CONTENTS = '/content/rest/contents';
/** Few enough that all can be read back after every crash. */
const MAX_STORIES = 12;

const checksum = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Numbers from 0 to 1 that depend on nothing but the seed. */
export function randomFrom(seed) {
  let count = 0;
  return () => parseInt(checksum(`${seed} ${count++}`).slice(0, 8), 16) / 2 ** 32;
}

export async function ok(request) {
  const answer = await request;
  if (answer.status !== 200) throw new Error(`${answer.url} answered ${answer.status}: ${answer.text}`);
  return answer;
}

/**
 * Writes in a space of its own, one request at a time, and knows what the space must hold. A story is
 * `{ draft }`, or `{ article, versions }` with perhaps a `latest_draft`.
 */
export class Writer {
  /** How many writes of each kind were acknowledged. */
  readonly tally = {};
  /** What became of the writes that got no answer. */
  readonly cut = { kept: 0, undone: 0 };
  #stories = {};
  /** The stories as they are if the write that has no answer yet was carried out. */
  #intended;
  #ids = {};
  #uploads = [];
  #serial = 0;

  constructor(
    private readonly web,
    private readonly spaceId,
    private readonly random,
  ) {}

  async write() {
    const names = Object.keys(this.#stories);
    const name = this.#pick(names.length < MAX_STORIES ? [...names, `story${this.#serial}`] : names);
    const story = this.#stories[name];
    const text = this.#text(name);
    const writes = !story ? this.#beginnings(text) : this.#sequels(story, this.#ids[name], text);
    const kind = this.random() < 0.2 ? 'upload' : this.#pick(Object.keys(writes));
    if (kind === 'upload') await this.#upload();
    else await this.#change(name, text, ...writes[kind]);
    this.tally[kind] = (this.tally[kind] ?? 0) + 1;
  }

  /** Throws unless all that was acknowledged is there, and the write that was cut is there whole or not at all. */
  async verify() {
    const { stories, ids } = await this.#read();
    const isKept = isDeepStrictEqual(stories, this.#intended);
    if (!isKept) expect(stories).toEqual(this.#stories);
    if (this.#intended) this.cut[isKept ? 'kept' : 'undone']++;
    [this.#stories, this.#ids, this.#intended] = [stories, ids, undefined];
    for (const { uploadId, sum } of this.#uploads) expect(await this.#sumAt(`/rest/upload/${uploadId}`)).toBe(sum);
  }

  // Each write is [method, path, body, the story afterwards].

  #beginnings({ input, saved }) {
    return {
      draft: ['POST', '', input, { draft: saved }],
      post: ['POST', '', { ...input, publicationState: 'posted' }, { article: saved, versions: [saved.title] }],
    };
  }

  #sequels(story, id, { input, saved }) {
    if (story.draft) {
      return {
        draft: ['PUT', `/${id}?type=draft`, input, { draft: saved }],
        post: ['POST', '', { ...input, id, publicationState: 'posted' }, { article: saved, versions: [saved.title] }],
        ...(this.random() < 0.3 && { delete: ['DELETE', `/${id}?type=draft`, undefined, undefined] }),
      };
    }
    return {
      draft: ['PUT', `/${id}?type=latest_draft`, input, { ...story, latest_draft: saved }],
      edit: ['PUT', `/${id}`, input, { article: saved, versions: [saved.title, ...story.versions] }],
      ...(this.random() < 0.6 && { delete: ['DELETE', `/${id}`, undefined, undefined] }),
    };
  }

  async #change(name, { upload }, method, path, json, story) {
    const { [name]: _before, ...others } = this.#stories;
    this.#intended = story ? { ...others, [name]: story } : others;
    const { body } = await ok(this.web.request(method, CONTENTS + path, { json }));
    [this.#stories, this.#intended] = [this.#intended, undefined];
    this.#ids[name] = body.targetPageId ?? body.id;
    if (json && upload) this.#uploads.shift();
  }

  async #upload() {
    // Some are larger than one stored chunk.
    const content = Buffer.alloc(1 + Math.floor(this.random() ** 4 * 1_200_000), `file ${this.random()} `);
    const { body } = await ok(this.web.upload('/rest/upload', { file: { name: 'a.txt', content } }));
    this.#uploads.push({ uploadId: body.uploadId, sum: checksum(content) });
  }

  #text(name) {
    const title = `${name} ${this.#serial++}`;
    const tag = `<a class="metadata-tag">#tag${this.#serial % 5}</a>`;
    const words = { title, summary: `Of ${title}`, body: `<p>${title.repeat(1 + this.random() * 50)} ${tag}</p>` };
    const [upload] = this.#uploads;
    const attachments = upload ? [{ uploadId: upload.uploadId }] : [];
    return {
      upload,
      input: { ...words, attachments, spaceId: this.spaceId, activityPosted: true },
      saved: { ...words, files: upload ? [upload.sum] : [] },
    };
  }

  async #read() {
    const [stories, ids] = [{}, {}];
    for (const filter of ['all', 'drafts']) {
      const query = { filter, spaces: this.spaceId, onlySpaces: true, limit: 100 };
      const { news } = (await ok(this.web.get(CONTENTS, { query }))).body;
      for (const { id, targetPageId, title, summary, body, attachments } of news) {
        const [name] = title.split(' ');
        const type = filter === 'all' ? 'article' : targetPageId ? 'latest_draft' : 'draft';
        const story = (stories[name] ??= {});
        if (story[type]) throw new Error(`${name} has two of the type ${type}.`);
        story[type] = {
          title,
          summary,
          body,
          files: await Promise.all(attachments.map(({ url }) => this.#sumAt(url))),
        };
        ids[name] = id;
        if (type !== 'article') continue;
        story.versions = (await ok(this.web.get(`${CONTENTS}/${id}/versions`))).body.map(({ title }) => title);
      }
    }
    return { stories, ids };
  }

  async #sumAt(url) {
    return checksum((await ok(this.web.get(url))).bytes);
  }

  #pick(list) {
    return list[Math.floor(this.random() * list.length)];
  }
}
