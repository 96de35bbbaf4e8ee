import { component } from 'mortise';
import { column, Database, SchemaPlugin } from 'mortise/addons/persistence';
import { startApp } from '../../support/app.js';

export const createShop = {
  name: 'create-shop',
  async up(schema) {
    await schema.createTable('ORDERS', {
      ORDER_ID: column.id(),
      TITLE: column.text({ default: '' }),
      CODE: column.text({ nullable: true, unique: true }),
      AMOUNT: column.integer({ default: 0 }),
      WEIGHT: column.real({ nullable: true }),
      PAID: column.boolean({ default: false }),
      DUE_DATE: column.timestamp({ nullable: true }),
      UPDATED_DATE: column.timestamp({ nullable: true }),
      SCAN: column.blob({ nullable: true }),
      WORDS: column.text({ default: '' }),
    });
    await schema.createTable(
      'LINES',
      { ORDER_ID: column.integer({ references: 'ORDERS' }), NAME: column.text() },
      { primaryKey: ['ORDER_ID', 'NAME'] },
    );
    await schema.createTable('COUNTERS', { NAME: column.text({ primary: true }), N: column.integer() });
    await schema.createIndex('ORDERS', ['PAID', 'DUE_DATE DESC']);
    await schema.createTextIndex('ORDERS', 'WORDS');
  },
};

export const schemaXml = (type) => `
  <external-component-plugins>
    <target-component>mortise.persistence.Database</target-component>
    <component-plugin><name>${type}</name><set-method>addSchema</set-method><type>${type}</type></component-plugin>
  </external-component-plugins>`;

/** Boots with the shop's tables. `migrations` is read again at each restart. */
export async function startShop({ migrations = [createShop], entities = [], ...options } = {}) {
  @component('test.ShopSchema')
  class ShopSchema extends SchemaPlugin {
    contributor = 'shop';
    migrations = [...migrations];
    entities = entities;
  }
  const app = await startApp({
    addons: ['persistence'],
    ...options,
    classes: [ShopSchema, ...(options.classes ?? [])],
    xml: schemaXml('test.ShopSchema') + (options.xml ?? ''),
  });
  return Object.defineProperty(app, 'db', { get: () => app.get(Database) });
}

export const titles = (db) => db.queryValues('SELECT TITLE FROM ORDERS ORDER BY TITLE');
export const add = (db, TITLE) => db.insert('ORDERS', { TITLE }, 'ORDER_ID');
export const tick = () => new Promise((resolve) => setImmediate(resolve));

/** A promise that the test resolves, to hold work at a known point. */
export function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

export async function until(condition) {
  const deadline = Date.now() + 30_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Never became true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
