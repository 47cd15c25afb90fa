// Loads compiled mappings into a real ORM, one after another: node main.cjs FOLDER
const { readFileSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');

const folder = process.argv[2];
const fromStack = createRequire(path.join(folder, 'jobs.json'));
const { orm, url, jobs } = JSON.parse(readFileSync(path.join(folder, 'jobs.json'), 'utf8'));
const connect = require(`./${orm}.cjs`);
fromStack('reflect-metadata');

async function emptyDatabase(sql) {
  const schemas = await sql(`select nspname from pg_namespace where nspname !~ '^(pg_|information_)'`);
  await sql(
    `${schemas.map(({ nspname }) => `drop schema "${nspname}" cascade;`).join('')} create schema public`,
  );
}

/** Gives what the job came to, or the stage at which it failed: `start`, `schema` or `use`. */
async function run({ file, describes }, sql) {
  let [stage, session] = ['start'];
  try {
    const { options, trial, ...exported } = fromStack(`./${file}`);
    session = connect(fromStack, url, Object.values(exported), options);
    await session.start();
    if (describes) return { value: session.describe() };
    await emptyDatabase(sql);
    stage = 'schema';
    await session.createSchema();
    stage = 'use';
    return { value: await trial?.({ ...exported, ...session, sql }) };
  } catch (error) {
    return { stage, error: `${error.name}: ${error.message}` };
  } finally {
    await session?.close();
  }
}

async function main() {
  const client = new (fromStack('pg').Client)(url);
  await client.connect();
  const sql = async (text) => (await client.query(text)).rows;
  const outcomes = [];
  for (const job of jobs) outcomes.push(await run(job, sql));
  writeFileSync(path.join(folder, 'outcomes.json'), JSON.stringify(outcomes));
  // An ORM that failed to start may have left connections open.
  process.exit(0);
}

main();
