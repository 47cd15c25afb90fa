import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { newDatabase } from '../support/postgres';
import { appIn, tool } from './scratch';

const BODY = `
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 1, allowExitOnIdle: true });
const ask = (value) => pool.query('select $1::int as n', [value]);
const same = (actual, expected) => assert.equal(JSON.stringify(actual), JSON.stringify(expected));

it('counts', async () => {
  await ask(0);
  const counted = await countQueries(async () => {
    await pool.query('begin');
    const inner = await countQueries(() => ask(1));
    await pool.query('commit');
    return [inner.count, (await ask(2)).rows[0].n];
  });
  same(counted, { count: 2, queries: ['select ?::int as n', 'select ?::int as n'], result: [1, 2] });

  const atOnce = [[1], [1, 2, 3]].map((ids) => countQueries(() => Promise.all(ids.map(ask))));
  same((await Promise.all(atOnce)).map(({ count }) => count), [1, 3]);

  const server = http.createServer((_, response) => ask(1).then(() => response.end()));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const get = () => new Promise((resolve) => http.get({ host: '127.0.0.1', port: server.address().port, agent: false }, resolve));
  same((await countQueries(get)).count, 1);
  server.close();

  await assert.rejects(countQueries(() => pool.query('nonsense')), { code: '42601' });
  await pool.end();
});`;

const MODULES = { pg: 'pg', assert: 'node:assert', http: 'node:http', '{ countQueries }': 'ormlens/testing' };
const header = (format) => Object.entries(MODULES).map(format).join('\n');
const COMMONJS = header(([name, from]) => `const ${name} = require('${from}');`) + BODY;
const ESM = header(([name, from]) => `import ${name} from '${from}';`) + BODY;
const built = (file) => readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8');

async function installed(files) {
  const packaged = ['package.json', 'dist/testing.js'].map((file) => [
    `node_modules/ormlens/${file}`,
    built(file),
  ]);
  const env = { DATABASE_URL: await newDatabase() };
  const app = appIn('typeorm-1', { ...Object.fromEntries(packaged), ...files }, env);
  const node = (args) =>
    spawnSync(process.execPath, args, {
      cwd: app.cwd,
      env: { PATH: process.env.PATH, ...env },
      encoding: 'utf8',
    });
  return { ...app, node };
}

it.each([
  ['Jest', 'a.test.js', COMMONJS, [tool('jest/bin/jest.js'), '--testTimeout=100000']],
  [
    'Vitest',
    'a.test.mjs',
    ESM,
    [tool('vitest/vitest.mjs'), 'run', '--globals', '--testTimeout=100000', '--no-cache'],
  ],
  ['node:test', 'a.test.mjs', `import { it } from 'node:test';\n${ESM}`, ['a.test.mjs']],
])('counts the queries of a callback under %s, with no collector', async (_, name, text, args) => {
  const { node } = await installed({ [name]: text, 'vitest.config.mjs': 'export default {};' });
  const { status, stdout, stderr } = node(args);
  expect(status, stdout + stderr).toBe(0);
  expect(stdout + stderr).toMatch(/pass\w* 1|1\S* passed/);
});

it('counts the same under the collector, which still sees the lines', async () => {
  const { run } = await installed({ 'main.cjs': `const { it } = require('node:test'); ${COMMONJS}` });
  const { stderr, json } = run(['main.cjs']);
  expect(stderr).toContain(' pass 1');
  expect(json.findings).toMatchObject([{ rule: 'n-plus-one', file: 'main.cjs', line: 6 }]);
});

it('counts a statement that was prepared earlier, and refuses to miss a driver that loads late', async () => {
  const { node } = await installed({
    'main.cjs': `
      const { countQueries } = require('ormlens/testing');
      const statement = new (require('better-sqlite3'))(':memory:').prepare('select ? as a, 2');
      countQueries(() => statement.get(1))
        .then(({ count }) => console.log(count))
        .then(() => countQueries(() => require('pg')))
        .catch(({ message }) => console.log(message));`,
  });
  expect(node(['main.cjs']).stdout).toMatch(/^1\n.*first loaded inside the callback/);
});
