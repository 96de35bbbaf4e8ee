import pg from 'pg';
import { until } from '../addons/persistence/shop.js';
import { onPostgres } from '../support/app.js';
import { serve } from '../support/command.js';
import { http } from '../support/http.js';
import { ownPostgres, shopHome } from './support.js';

(onPostgres ? describe : describe.skip)('two processes on one PostgreSQL', () => {
  let url, control, end, a, b;

  async function query(sql, params) {
    const client = new pg.Client(url);
    await client.connect();
    return (await client.query(sql, params).finally(() => client.end())).rows;
  }
  const logged = (prefix) => query('SELECT what, CAST(pid AS int) FROM log WHERE starts_with(what, $1)', [prefix]);
  const health = (server) => http(server).get('/rest/health');
  const titleOn = async (server, id) => (await http(server).get(`/rest/orders/${id}`)).body;
  const startBoth = async (profile) =>
    ([a, b] = await Promise.all([1, 2].map(() => serve(shopHome(url), [`--profiles=${profile}`]))));

  beforeAll(async () => {
    ({ url, control, end } = await ownPostgres());
    await startBoth('often');
  });
  afterAll(async () => {
    await Promise.all([a, b].map((server) => server?.stop('SIGKILL')));
    await end();
  });

  test('that boot together migrate once', async () => expect(await logged('migrated')).toHaveLength(1));

  test("drop each other's cached values", async () => {
    const { id } = (await http(a).post('/rest/orders', { title: 'old' })).body;
    expect([await titleOn(b, id), await titleOn(b, id)]).toEqual([0, 1].map((hits) => ({ title: 'old', hits })));
    await http(a).put(`/rest/orders/${id}`, { title: 'new' });
    await until(async () => (await titleOn(b, id)).title === 'new');
  });

  test('run each firing of a job once', async () => {
    await until(async () => (await logged('often')).length >= 20);
    const firings = (await logged('often')).map(({ what }) => what);
    expect(new Set(firings).size).toBe(firings.length);
  });

  test.each(['fast', 'immediate'])('answer 503 after its %s shutdown, and recover by themselves', async (mode) => {
    const { id } = (await http(a).post('/rest/orders', { title: 'kept' })).body;
    await titleOn(b, id);
    const cut = http(a).post('/rest/orders', { title: 'cut', waits: true });
    await a.printed(/An order waits/);
    await control('stop', '-m', mode);
    a.child.kill('SIGUSR2');

    const down = { status: 503, body: { code: 'database-down' } };
    expect(await cut).toMatchObject(down);
    for (const server of [a, b]) {
      expect(await health(server)).toMatchObject({ status: 503, body: { checks: { database: 'DOWN' } } });
      expect(await http(server).get(`/rest/orders/${id}`)).toMatchObject(down);
      expect(await http(server).post('/rest/orders', {})).toMatchObject(down);
    }

    await control('restart');
    for (const server of [a, b]) await server.printed(/The database is back/, 'stderr');
    for (const server of [a, b]) expect((await health(server)).status).toBe(200);
    expect((await http(b).get('/rest/orders')).body.at(-1)).toBe(id);
    expect((await titleOn(b, id)).title).toBe('kept');
    await http(a).put(`/rest/orders/${id}`, { title: 'after' });
    await until(async () => (await titleOn(b, id)).title === 'after');
    const firings = (await logged('often')).length;
    await until(async () => (await logged('often')).length > firings);
  });

  test("go on writing when one is frozen in a transaction, given the manual's timeout", async () => {
    const setTimeoutTo = (value) =>
      query(`ALTER SYSTEM SET idle_in_transaction_session_timeout = '${value}'`).then(() => control('reload'));
    await setTimeoutTo('2s');
    const before = (await http(b).get('/rest/orders')).body;
    const cut = http(a).post('/rest/orders', { waits: true });
    await a.printed(/An order waits/);
    a.child.kill('SIGSTOP');
    const { id } = (await http(b).post('/rest/orders', {})).body;
    await setTimeoutTo('0');
    a.child.kill('SIGCONT');
    a.child.kill('SIGUSR2');
    expect((await cut).status).toBe(503);
    expect((await http(a).get('/rest/orders')).body).toEqual([...before, id]);
  });

  test('go on writing when the one that was in a transaction is killed', async () => {
    const before = (await http(b).get('/rest/orders')).body;
    const cut = http(a).post('/rest/orders', { waits: true });
    await a.printed(/An order waits/);
    const waiting = http(b).post('/rest/orders', {});
    await Promise.all([a.stop('SIGKILL'), expect(cut).rejects.toThrow()]);
    const { id } = (await waiting).body;
    expect((await http(b).get('/rest/orders')).body).toEqual([...before, id]);
    expect((await b.stop()).code).toBe(0);
  });

  test('finish a job once when the one that runs it is killed', async () => {
    await startBoth('slow');
    const runs = (server) => server.output.stdout.includes('The slow job runs');
    await until(() => runs(a) || runs(b));
    const [holder, heir] = runs(a) ? [a, b] : [b, a];
    await holder.stop('SIGKILL');
    await until(async () => (await logged('slow')).length > 0);
    expect((await heir.stop()).code).toBe(0);
    expect([runs(heir), await logged('slow')]).toEqual([false, [{ what: expect.any(String), pid: heir.child.pid }]]);
  });
});
