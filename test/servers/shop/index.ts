import { once } from 'node:events';
import { component, Properties } from 'mortise';
import { CacheService } from 'mortise/addons/cache';
import { column, Database, SchemaPlugin } from 'mortise/addons/persistence';
import { GET, Path, PathParam, PermitAll, POST, PUT } from 'mortise/addons/rest';

const create = {
  name: 'create',
  async up(schema) {
    await schema.createTable('ORDERS', {
      ORDER_ID: column.id(),
      PARENT_ID: column.integer({ references: 'ORDERS', nullable: true }),
      TITLE: column.text({ default: '' }),
      WORDS: column.text({ default: '' }),
      AMOUNT: column.integer({ nullable: true }),
      WEIGHT: column.real({ nullable: true }),
      PAID: column.boolean({ default: false }),
      SCAN: column.blob({ nullable: true }),
    });
    await schema.createTextIndex('ORDERS', 'WORDS');
    const ORDER_ID = column.integer({ references: 'ORDERS' });
    await schema.createTable('LINES', { ORDER_ID, NAME: column.text() }, { primaryKey: ['ORDER_ID', 'NAME'] });
    await schema.createTable('LOG', { WHAT: column.text(), PID: column.integer() });
    await schema.insert('LOG', { WHAT: 'migrated', PID: process.pid });
  },
};

const addNotes = {
  name: 'add-notes',
  up: (schema) => schema.addColumn('ORDERS', 'NOTE', column.text({ default: '-' })),
};

@component('shop.Schema')
export class ShopSchema extends SchemaPlugin {
  contributor = 'shop';
  migrations;

  constructor(properties: Properties) {
    super();
    this.migrations = properties.get('shop.release') === '2' ? [create, addNotes] : [create];
  }
}

@component('shop.Orders')
@Path('orders')
@PermitAll
export class Orders {
  constructor(
    private db: Database,
    private caches: CacheService,
  ) {}

  @GET
  list() {
    return this.db.queryValues('SELECT ORDER_ID FROM ORDERS ORDER BY ORDER_ID');
  }

  /** An order and its line, or neither. With `waits` it goes on only when the process gets SIGUSR2. */
  @POST
  add({ title = '', waits = false }) {
    return this.db.transaction(async () => {
      const id = await this.db.insert('ORDERS', { TITLE: title }, 'ORDER_ID');
      if (waits) await signalled('An order waits');
      await this.db.insert('LINES', { ORDER_ID: id, NAME: 'line' });
      return { id };
    });
  }

  @GET
  @Path('{id}')
  async title(@PathParam('id') id: number) {
    const load = () => this.db.queryValue('SELECT TITLE FROM ORDERS WHERE ORDER_ID = ?', [id]);
    const titles = this.caches.getCacheInstance('titles');
    return { title: await titles.getOrLoad(id, load), hits: titles.getCacheHit() };
  }

  @PUT
  @Path('{id}')
  rename(@PathParam('id') id: number, { title }) {
    return this.db.transaction(async () => {
      await this.db.update('ORDERS', { TITLE: title }, { ORDER_ID: id });
      this.caches.getCacheInstance('titles').remove(id);
    });
  }
}

@component('shop.Tick')
export class Tick {
  constructor(private db: Database) {}

  async execute({ jobName, scheduledTime, recovering }) {
    if (jobName === 'slow' && !recovering) await signalled('The slow job runs');
    await this.db.insert('LOG', { WHAT: `${jobName} ${scheduledTime.getTime()}`, PID: process.pid });
  }
}

function signalled(announcement) {
  const signal = once(process, 'SIGUSR2');
  console.log(announcement);
  return signal;
}
