import { messageOf, SetupError, type Logger } from 'mortise';
import { Refusal } from 'mortise/addons/commons';
import type { DatabaseConnection } from '../database-connection.js';
import { exists } from './catalog.js';
import { column } from './column.js';
import { SchemaEditor } from './schema-editor.js';
import type { Migration, SchemaPlugin } from './schema-plugin.js';

type Contribution = Pick<SchemaPlugin, 'contributor' | 'migrations'>;

interface Step extends Migration {
  readonly contributor: string;
}

const HISTORY = 'MORTISE_MIGRATIONS';

/** The history is itself a contribution, so that a later release can change how anything is stored. */
const OWN: Contribution = {
  contributor: 'mortise.persistence',
  migrations: [
    {
      name: 'create-history',
      up: (schema) =>
        schema.createTable(
          HISTORY,
          { CONTRIBUTOR: column.text(), NAME: column.text(), APPLIED_DATE: column.timestamp() },
          { primaryKey: ['CONTRIBUTOR', 'NAME'] },
        ),
    },
  ],
};

const migrationKey = ({ contributor, name }: Omit<Step, 'up'>): string => JSON.stringify([contributor, name]);

/** Applies all pending migrations, or none. */
export async function migrate(
  connection: DatabaseConnection,
  schemas: readonly Contribution[],
  logger: Logger,
): Promise<void> {
  const schema = new SchemaEditor(connection);
  const contributions = [OWN, ...schemas];
  const steps = contributions.flatMap(({ contributor, migrations }) =>
    migrations.map((migration): Step => ({ contributor, name: migration.name, up: (editor) => migration.up(editor) })),
  );
  const contributors = contributions.map(({ contributor }) => contributor);
  const findPending = (): Promise<Step[]> => pendingOf(steps, contributors, connection);
  let current: Step | undefined;
  try {
    // A usual boot has nothing to do, and need not wait for another server's writes.
    if ((await findPending()).length > 0) {
      const applied = await connection.transactions.transaction(async () => {
        // Asked again, since another server may have been first.
        const pending = await findPending();
        for (current of pending) await apply(current, schema);
        current = undefined;
        return pending;
      });
      if (applied.length > 0) logger.info('Migrated the database', { migrations: applied.length });
    }
  } catch (error) {
    throw explain(error, current, connection.engine.place);
  }
  steps.forEach((step) => connection.familiarMigrations.add(migrationKey(step)));
}

async function pendingOf(
  steps: readonly Step[],
  contributors: string[],
  connection: DatabaseConnection,
): Promise<Step[]> {
  const schema = new SchemaEditor(connection);
  const sql = `SELECT CONTRIBUTOR AS contributor, NAME AS name FROM ${HISTORY} WHERE CONTRIBUTOR IN (?)`;
  const history = (await exists(schema, HISTORY)) ? await schema.query<Omit<Step, 'up'>>(sql, [contributors]) : [];
  // A reload that migrated and then failed goes back to the code before it, which must be let in again.
  const known = new Set([...steps.map(migrationKey), ...connection.familiarMigrations]);
  const unknown = history.find((step) => !known.has(migrationKey(step)));
  if (unknown) {
    throw new SetupError(
      `The database (${connection.engine.place}) is from a newer release of ${unknown.contributor}: its migration ` +
        `${unknown.name} is unknown here. Nothing was changed. Run that release, or restore an older backup.`,
    );
  }
  const applied = new Set(history.map(migrationKey));
  return steps.filter((step) => !applied.has(migrationKey(step)));
}

async function apply(step: Step, schema: SchemaEditor): Promise<void> {
  await step.up(schema);
  await schema.execute(`INSERT INTO ${HISTORY} (CONTRIBUTOR, NAME, APPLIED_DATE) VALUES (?, ?, CURRENT_TIMESTAMP)`, [
    step.contributor,
    step.name,
  ]);
}

function explain(error: unknown, step: Step | undefined, place: string): unknown {
  if (error instanceof SetupError) return error;
  const detail = error instanceof Refusal && error.cause ? ` (${messageOf(error.cause)})` : '';
  const subject = step ? `Migration ${step.name} of ${step.contributor}` : 'Migrating';
  const message = `${subject} failed, and the database (${place}) was left as it was: ${messageOf(error)}${detail}`;
  return new SetupError(message, { cause: error });
}
