import { mkdirSync, symlinkSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { ormlens } from '../support/cli';
import { newDatabase } from '../support/postgres';
import { appIn, lineOf } from './scratch';

const SOURCE = `
const pool = new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true });
exports.load = async () => {
  for (const id of [1, 2, 3]) await pool.query('select $1::int', [id]); // @loop
};`;
const line = lineOf(SOURCE, 'loop');

it("follows a monorepo's linked package, and reports from the root or the package", async () => {
  const { cwd } = appIn('typeorm-1', {
    'pnpm-workspace.yaml': '',
    'packages/data/index.js': SOURCE,
    'packages/api/package.json': {},
    'packages/api/main.js': `require('data').load();`,
  });
  const api = `${cwd}/packages/api`;
  mkdirSync(`${api}/node_modules`);
  symlinkSync(`${cwd}/packages/data`, `${api}/node_modules/data`, 'junction');
  const env = { DATABASE_URL: await newDatabase() };
  expect(
    ormlens(['run', '--format', 'json', 'node', 'main.js'], { cwd: api, env }).json.findings,
  ).toMatchObject([{ file: '../data/index.js', line, related: [{ file: 'main.js' }] }]);
  expect(ormlens(['report', 'packages', '--format', 'json'], { cwd }).json.findings).toMatchObject([
    { file: 'packages/data/index.js', line },
  ]);
});

it.each([
  ['an inline map', { sourcemap: 'inline', outfile: 'out/main.js' }],
  ["webpack's source names", { sourcemap: 'linked', outfile: 'main.js', sourceRoot: 'webpack://app/./' }],
])('finds the line in a minified bundle with %s', async (_, options) => {
  const { cwd, run } = appIn('typeorm-1', {
    'src/data.js': SOURCE,
    'src/main.js': `require('./data').load();`,
  });
  const bundle = { bundle: true, minify: true, platform: 'node', packages: 'external' };
  buildSync({ absWorkingDir: cwd, entryPoints: ['src/main.js'], ...bundle, ...options });
  expect(run([options.outfile], { DATABASE_URL: await newDatabase() }).json.findings).toMatchObject([
    { file: 'src/data.js', line, count: 3 },
  ]);
});
