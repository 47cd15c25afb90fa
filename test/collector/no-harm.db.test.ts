import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { waitForOutput } from '../../scripts/servers.mjs';
import { CLI } from '../support/cli';
import { newDatabase } from '../support/postgres';
import { appIn, tool } from './scratch';

let env;
beforeAll(async () => void (env = { DATABASE_URL: await newDatabase() }));

const script = (body) => `
  const pool = new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true });
  const ask = (value) => pool.query('select $1::int', [value]);
  (async () => { ${body} })();`;
const app = (body, files = {}) => appIn('typeorm-1', { 'main.cjs': script(body), ...files }, env);
const posix = it.skipIf(process.platform === 'win32');

describe('the command', () => {
  it('gets the same results, errors and unhandled rejections', () => {
    const { cwd, cli } = app(`
      const { Client, Query } = require('pg');
      const storage = new (require('node:async_hooks').AsyncLocalStorage)();
      console.log((await ask(1)).rows, pool.query.name, Client.prototype.query.length, Error.stackTraceLimit);
      const client = await pool.connect();
      await client.query('select nonsense').catch((error) => console.log(error.name, error.code, /main.cjs/.test(error.stack)));
      try { client.query(null); } catch (error) { console.log(error.message); }
      const submitted = new Query('select 2 as two');
      console.log(client.query(submitted) === submitted, await require('node:events').once(submitted, 'row').then(([row]) => row));
      await storage.run('mine', () => new Promise((done) => {
        console.log(client.query('select 3', () => done(console.log(storage.getStore()))));
      }));
      process.on('unhandledRejection', (error) => { console.log('unhandled', error.code); process.exit(7); });
      client.query('select 1 / 0');`);
    const plain = spawnSync(process.execPath, ['main.cjs'], {
      cwd,
      env: { ...process.env, ...env },
      encoding: 'utf8',
    });
    const { stdout, status } = cli(['run', '--output', 'report.txt', '--', 'node', 'main.cjs']);
    expect(plain.stdout).toContain('unhandled 22012');
    expect({ stdout, status }).toEqual({ stdout: plain.stdout, status: 7 });
  });

  it.each([
    ['Jest', [tool('jest/bin/jest.js')]],
    ['Mocha', [tool('mocha/bin/mocha.js'), 'a.test.js']],
  ])('shows no frame of the collector when a test of %s fails', (_, args) => {
    const { run } = app('', { 'a.test.js': `it('fails', (done) => { throw new Error(typeof done); });` });
    const { stderr, status, json } = run(args);
    expect(stderr).toMatch(/function[^]*a\.test\.js:1/);
    expect(stderr).not.toContain('collector.js');
    expect([status, json.summary.tests]).toEqual([1, 1]);
  });

  it("keeps the user's NODE_OPTIONS, and sees a driver that they load", () => {
    const { run } = app('await ask(1); console.log(globalThis.early);', {
      'early.cjs': `require('pg'); globalThis.early = 'kept';`,
    });
    const { stderr, json } = run(['main.cjs'], { NODE_OPTIONS: '--require ./early.cjs' });
    expect([stderr, json.summary.queries]).toEqual(['kept\n', 1]);
  });

  posix(
    'is followed through an npm script that replaces NODE_OPTIONS, into child processes and threads',
    () => {
      const { cli } = app(
        `await ask(1);
      require('node:child_process').fork('child.cjs');
      new (require('node:worker_threads').Worker)('./child.cjs');`,
        {
          'child.cjs': script('await ask(2);'),
          'package.json': { scripts: { test: 'NODE_OPTIONS=--no-warnings node main.cjs' } },
        },
      );
      expect(cli(['run', '--format', 'json', '--', 'npm', 'test']).json.summary.queries).toBe(3);
    },
  );

  it('passes when the log cannot be written, or the clock, files and Error are tampered with', () => {
    const { run } = app(`
      const fs = require('node:fs');
      const folder = process.env.ORMLENS_RUN_FOLDER;
      fs.renameSync(folder, folder + '-away');
      Error.prepareStackTrace = performance.now = () => { throw new Error('tampered'); };
      Object.freeze(Error);
      console.log((await ask(1)).rowCount);
      fs.renameSync(folder + '-away', folder);`);
    expect(run(['main.cjs'])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^1\normlens: No queries/),
    });
  });

  posix('loses no finished query to SIGKILL', () => {
    const { run } = app(`for (let n = 0; n < 50; n++) await ask(n); process.kill(process.pid, 'SIGKILL');`);
    const { json, status } = run(['main.cjs']);
    expect(status).toBeNull();
    expect(json.findings).toMatchObject([{ rule: 'n-plus-one', severity: 'warning', count: 50 }]);
  });

  posix('gets the signal that stops a dev server, which is then reported', async () => {
    const { cwd } = app(`
      const server = require('node:http').createServer(async (request, response) => {
        for (const n of [1, 2, 3]) await ask(n);
        response.end();
      });
      server.listen(0, '127.0.0.1', () => console.log('port', server.address().port + '.'));
      process.once('SIGTERM', () => process.exit(42));`);
    const child = spawn(process.execPath, [CLI, 'run', '--', 'node', 'main.cjs'], {
      cwd,
      env: { ...process.env, ...env, NO_COLOR: '1' },
    });
    const [, port] = await waitForOutput(child, child.stdout, /port (\d+)\./);
    await fetch(`http://127.0.0.1:${port}`);
    const report = waitForOutput(child, child.stdout, /error {2}n-plus-one\n.* 3 times in one request/);
    child.kill('SIGTERM');
    expect((await Promise.all([once(child, 'exit'), report]))[0]).toEqual([42, null]);
  });
});

it("keeps Jest's workers apart", () => {
  const suite = (name) => `
    it('${name}', async () => {
      const client = new (require('pg').Client)(process.env.DATABASE_URL);
      await client.connect();
      await require('./ask.js')(client);
      await client.end();
    });`;
  const { run } = app('', {
    'ask.js': `module.exports = async (client) => { for (const n of [1, 2]) await client.query('select $1::int', [n]); };`,
    'a.test.js': suite('one'),
    'b.test.js': suite('two'),
  });
  const { json, status, stderr } = run([
    tool('jest/bin/jest.js'),
    '--maxWorkers=2',
    '--no-cache',
    '--transform={}',
    '--testTimeout=100000',
  ]);
  expect(status, stderr).toBe(0);
  expect(json).toMatchObject({ findings: [], summary: { tests: 2, queries: 4 } });
});

it('keeps two runs at once apart, each with hashes of its own', async () => {
  const { cwd, stored } = app('for (let n = 0; n < process.argv[2]; n++) await ask(n);');
  const counts = await Promise.all(
    ['20', '30'].map(async (count) => {
      const args = [CLI, 'run', '--format', 'json', '--', 'node', 'main.cjs', count];
      const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
      return JSON.parse(Buffer.concat(await child.stdout.toArray()).toString()).summary.queries;
    }),
  );
  expect(counts).toEqual([20, 30]);
  expect(readdirSync(`${cwd}/.ormlens/runs`)).toHaveLength(2);
  const hashes = stored()
    .split('\n')
    .filter((line) => line.startsWith('['))
    .map((line) => JSON.parse(line)[8]);
  expect(new Set(hashes).size).toBe(50);
});
