import { types } from 'node:util';
import { DataSource, QueryResult, type EntityManager, type ObjectLiteral, type QueryRunner } from 'typeorm';
import type { DatabaseConnection } from './database-connection.js';
import type { Entity } from './schema/schema-plugin.js';
import { recordsOf } from './sql/queries.js';
import type { SqlParam } from './sql/values.js';

const DATE_TYPES = ['datetime', 'timestamp', 'timestamptz'] as const;
/** What either engine calls the types that migrations can make. */
const PORTABLE_TYPES = [...DATE_TYPES, 'blob', 'bytea'] as const;
/** The manager's methods that send several statements. */
const COMPOUND_WRITES = ['save', 'remove', 'softRemove', 'recover'] as const;

/**
 * typeorm writes the SQL and builds the objects, but opens no connection: its own would share one SQLite transaction
 * among all callers. Its statements go the way of all others, and so join the caller's transaction.
 */
export async function createManager(connection: DatabaseConnection, entities: Entity[]): Promise<EntityManager> {
  const source = new UnconnectedSource(
    connection.engineName === 'sqlite'
      ? { type: 'better-sqlite3', database: connection.engine.place, entities }
      : { type: 'postgres', entities },
  );
  await source.describeEntities();
  storeDatesAsMilliseconds(source);
  const runner = source.createQueryRunner();
  sendStatementsThrough(connection, runner);
  useTransactionsOf(connection, runner.manager);
  Object.assign(source, { manager: runner.manager, createQueryRunner: () => runner });
  return runner.manager;
}

class UnconnectedSource extends DataSource {
  describeEntities(): Promise<void> {
    this.driver.supportedDataTypes.push(...PORTABLE_TYPES);
    return this.buildMetadatas();
  }
}

function sendStatementsThrough(connection: DatabaseConnection, runner: QueryRunner): void {
  Object.assign(runner, {
    // So that typeorm begins none itself.
    isTransactionActive: true,
    release: () => Promise.resolve(),
    startTransaction: () => Promise.reject(new Error('Use Database.transaction instead of startTransaction.')),
    async query(sql: string, params?: SqlParam[], isStructured?: boolean): Promise<unknown> {
      const result = await connection.run(sql, params);
      const records = recordsOf(result);
      if (!isStructured) return records;
      return Object.assign(new QueryResult(), { records, raw: result.lastId ?? records, affected: result.changes });
    },
  });
}

function useTransactionsOf(connection: DatabaseConnection, manager: EntityManager): void {
  const atomically = async (work: () => unknown): Promise<unknown> => connection.transactions.transaction(work);
  for (const name of COMPOUND_WRITES) {
    const write = manager[name].bind(manager) as (...args: unknown[]) => unknown;
    Object.assign(manager, { [name]: (...args: unknown[]) => atomically(() => write(...args)) });
  }
  // An isolation level may come first. Every transaction is serialisable already.
  const transaction = (...args: unknown[]): Promise<unknown> =>
    atomically(() => (args.at(-1) as (manager: EntityManager) => unknown)(manager));
  Object.assign(manager, { transaction });
}

function storeDatesAsMilliseconds({ entityMetadatas, driver, subscribers }: DataSource): void {
  const toNumber = (value: unknown): unknown => (types.isDate(value) ? value.getTime() : value);
  const toDate = (value: unknown): unknown => (typeof value === 'number' ? new Date(value) : value);
  for (const column of entityMetadatas.flatMap(({ columns }) => columns)) {
    if (column.type !== Date && !DATE_TYPES.some((type) => type === column.type)) continue;
    column.type = 'integer';
    column.transformer = [column.transformer ?? [], { to: toNumber, from: toDate }].flat();
  }

  const escapeQuery = driver.escapeQueryWithParameters.bind(driver);
  driver.escapeQueryWithParameters = (sql, params) =>
    escapeQuery(sql, Object.fromEntries(Object.entries(params ?? {}).map(([name, value]) => [name, toNumber(value)])));

  // typeorm leaves these to a default of the table, which migrations do not give.
  subscribers.push({
    beforeInsert({ metadata, entity }) {
      for (const column of [metadata.createDateColumn, metadata.updateDateColumn]) {
        const row = entity as ObjectLiteral | undefined;
        if (row && column?.getEntityValue(row) === undefined) column?.setEntityValue(row, new Date());
      }
    },
  });
}
