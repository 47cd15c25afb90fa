import { readdirSync } from 'node:fs';
import { install } from '../../scripts/npm.mjs';
import { startPostgres } from '../../scripts/postgres.mjs';

export default async function setUp({ provide }) {
  for (const stack of readdirSync(new URL('../stacks', import.meta.url))) install(`test/stacks/${stack}`);
  const postgres = await startPostgres();
  provide('postgresUrl', postgres.url);
  return () => postgres.stop();
}
