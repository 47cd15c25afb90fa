import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { readCatalog } from '../../server/src/database/read-catalog';
import { prepareDatabaseCheck } from '../../server/src/engine/database';
import { newDatabase } from '../support/postgres';

/** A new database in which `check` tries out some SQL, and then takes it back. */
export async function scratchDatabase() {
  const url = await newDatabase();
  const client = new pg.Client(url);
  await client.connect();
  const query = async (sql, values) => (await client.query(sql, values)).rows;
  return {
    url,
    query,
    close: () => client.end(),
    async check(workspace, sql = '', reported = () => true) {
      const run = prepareDatabaseCheck(workspace, reported);
      await query(`begin; ${sql}`);
      try {
        return await run(await readCatalog(query), query);
      } finally {
        await query('rollback');
      }
    },
  };
}

/** The findings of one rule, as `severity subject`. */
export function brief({ findings }, rule = 'schema-drift') {
  return findings
    .filter((each) => each.rule === rule)
    .map(({ severity, subject }) => `${severity} ${subject}`)
    .sort();
}

/** One scratch database for the tests of a file. */
export function sharedDatabase() {
  const database = {};
  beforeAll(async () => void Object.assign(database, await scratchDatabase()));
  afterAll(() => database.close());
  return database;
}

/** A TypeORM source file with its import. */
export function typeorm(source) {
  return `import { ${[...new Set(source.match(/(?<=@)[A-Z]\w+/g))].join(', ')} } from 'typeorm';\n${source}`;
}
