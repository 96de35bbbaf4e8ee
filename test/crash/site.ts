import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { emptyDatabase } from '../servers/support.js';
import { CHECKOUT, launch, serve } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { http } from '../support/http.js';
import { PASSWORD, USER_PROPERTIES } from '../support/users.js';
import { faultsIn } from './integrity.js';
import { ok, randomFrom, Writer } from './writer.js';

/** A home with every addon, its server, and the writers who use it. */
export class Site {
  readonly writers: Writer[] = [];
  /** How long the last boot took. */
  bootMs;
  readonly #random;
  readonly #web = http(this);
  #server;

  static async create(engine, seed) {
    const home = makeHome();
    return new Site(
      home,
      engine === 'SQLite' ? `sqlite:${join(home, 'data/mortise.db')}` : await emptyDatabase(),
      seed,
    );
  }

  private constructor(
    readonly home,
    readonly database,
    private readonly seed,
  ) {
    this.#random = randomFrom(seed);
  }

  get url() {
    return this.#server.url;
  }

  get #args() {
    // A file that a later save has dropped counts as an unused upload again.
    const room = { 'mortise.upload.maxUnused': 1_000_000, 'mortise.upload.maxSize': 1000 };
    const properties = { ...USER_PROPERTIES, ...room, 'mortise.database.url': this.database };
    return Object.entries(properties).map(([name, value]) => `-D${name}=${value}`);
  }

  async start() {
    const began = performance.now();
    this.#server = await serve(this.home, this.#args);
    this.bootMs = performance.now() - began;
  }

  stop() {
    return this.#server?.stop('SIGKILL');
  }

  /** The one login must outlast every crash. */
  async addWriters(count) {
    await this.#web.form('/portal/login', { username: 'root', password: PASSWORD });
    for (let number = 0; number < count; number++) {
      const space = await ok(this.#web.post('/rest/v1/social/spaces', { displayName: `Desk ${number}` }));
      this.writers.push(new Writer(this.#web, space.body.id, randomFrom(`${this.seed} ${number}`)));
    }
  }

  /** In its second half, where the database is recovered, migrated and seeded. */
  async killWhileBooting(bootMs = this.bootMs) {
    const command = [`${CHECKOUT}dist/kernel/cli.js`, 'start', '--port', '0', this.home, ...this.#args];
    const server = launch(process.execPath, command);
    await sleep(bootMs * (0.5 + this.#random() / 2));
    await server.stop('SIGKILL');
  }

  /** The moment is counted in writes, so that a slow machine writes as much, and is hit in every part of a write. */
  async killWhileWriting() {
    const [began, whole, further] = [performance.now(), 1 + Math.floor(this.#random() * 60), this.#random() * 3];
    let written = 0;
    let killed;
    const write = async (writer) => {
      for (;;) {
        await writer.write();
        if (++written !== whole) continue;
        setTimeout(() => (killed = this.stop()), (further * (performance.now() - began)) / whole);
      }
    };
    // fetch tells of a lost connection with a TypeError. Any other error, or one before the kill, is a fault.
    const untilKilled = (error) => (killed && error.name === 'TypeError' ? killed : Promise.reject(error));
    await Promise.all(this.writers.map((writer) => write(writer).catch(untilKilled)));
  }

  async verify() {
    expect(await faultsIn(this.database)).toEqual([]);
    for (const writer of this.writers) await writer.verify();
  }

  async crashAndVerify() {
    await this.killWhileWriting();
    if (this.#random() < 0.1) await this.killWhileBooting();
    await this.start();
    await this.verify();
  }
}
