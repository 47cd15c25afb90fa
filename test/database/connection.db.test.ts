import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import pg from 'pg';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { startPostgres } from '../../scripts/postgres.mjs';
import { parseAddress } from '../../server/src/database/address';
import { withSession } from '../../server/src/database/session';
import { ormlens } from '../support/cli';
import { runSql } from '../support/postgres';
import { project } from '../support/project';
import { typeorm } from './support';

const PASSWORD = 'Tr0ub4dor';
let server;
let address;
const urlWith = (password, rest = 'postgres') => `postgres://clerk:${password}@${address}/${rest}`;

// A server of its own, since the shared one asks for no password.
beforeAll(async () => {
  server = await startPostgres();
  address = new URL(server.url).host;
  await runSql(
    server.url,
    `create role clerk login password '${PASSWORD}/#';
    create table depot (id int primary key); create schema app; create table app.depot (id text primary key)`,
  );
  const rules = `${server.data}/pg_hba.conf`;
  writeFileSync(rules, `host all clerk 127.0.0.1/32 scram-sha-256\n${readFileSync(rules, 'utf8')}`);
  await runSql(server.url, 'select pg_reload_conf()');
  await vi.waitUntil(
    () =>
      runSql(urlWith('wrong'), 'select').then(
        () => false,
        () => true,
      ),
    60_000,
  );
});
afterAll(() => server.stop());

const DEPOT = typeorm('@Entity()\nexport class Depot {\n@PrimaryColumn() id!: number;\n}');
function db(args, env = {}, { root } = project({ 'depot.ts': DEPOT })) {
  const result = ormlens(['db', ...args], {
    cwd: root,
    env: { DATABASE_URL: '', PGPASSWORD: '', PGPASSFILE: `${root}/none`, ...env },
  });
  expect(result.stdout + result.stderr).not.toContain(PASSWORD);
  return result;
}

function expectRefusal({ status, stdout, stderr }, cause) {
  expect(stderr).toMatch(/^ormlens: .*\n$/);
  expect(stderr).toMatch(cause);
  expect([status, stdout]).toEqual([2, '']);
}

async function listen(onConnection) {
  const listener = createServer(onConnection).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  onTestFinished(() => void listener.close());
  return { listener, port: listener.address().port };
}

test('logs in as a role with no rights, from DATABASE_URL', () => {
  const { status, stdout } = db([], { DATABASE_URL: urlWith(`${PASSWORD}%2F%23`) });
  expect(stdout).toBe(`No problems in 1 entity, against 1 table of ${address}/postgres.\n`);
  expect(status).toBe(0);
});

test('finds a database whose name is percent-encoded', async () => {
  await runSql(server.url, 'create database "a@b/c d+é"');
  const url = server.url.replace(/postgres$/, encodeURIComponent('a@b/c d+é'));
  const rows = await withSession(parseAddress(url), (query) => query('select current_database() as name'));
  expect(rows).toEqual([{ name: 'a@b/c d+é' }]);
});

test.each(['5%x^=;', '%', '5%x%ab%41', 'a%2Fb%25'])('reads the password %s as pg does', (password) => {
  const url = `postgres://clerk:${password}@/shop?host=/run/pg`;
  const read = (text) => (({ password, host }) => ({ password, host }))(new pg.Client(text));
  expect(read(parseAddress(url).url)).toEqual(read(url));
});

test('ssl=false turns TLS off', async () => {
  const rows = await withSession(parseAddress(`${server.url}?ssl=false`), (query) =>
    query('select 1 as one'),
  );
  expect(rows).toEqual([{ one: 1 }]);
});

test.each([
  ['SELF_SIGNED_CERT_IN_CHAIN', true],
  ['UNABLE_TO_GET_ISSUER_CERT_LOCALLY', true],
  ['CERT_HAS_EXPIRED', false],
  ['ERR_TLS_CERT_ALTNAME_INVALID', false],
])('on %s, naming an authority is advised: %s', async (code, isAdvised) => {
  const error = Object.assign(new Error('bad certificate'), { code });
  const connect = vi.spyOn(pg.Client.prototype, 'connect').mockRejectedValue(error);
  onTestFinished(() => connect.mockRestore());
  const { message } = await withSession(parseAddress(server.url), vi.fn()).catch((refusal) => refusal);
  expect(message).toContain('bad certificate');
  expect(message.includes('sslrootcert')).toBe(isAdvised);
});

test('takes the password from PGPASSWORD where the URL has none', () => {
  expect(db(['--url', urlWith('')], { PGPASSWORD: `${PASSWORD}/#` }).status).toBe(0);
});

test('goes where --url says, whatever the environment does', async () => {
  const { port } = await listen();
  const env = {
    PGHOST: '127.0.0.1',
    PGPORT: String(port),
    PGDATABASE: 'other',
    DATABASE_URL: `postgres://a@127.0.0.1:${port}/a`,
  };
  expect(db(['--url', `postgres://postgres@${address}`], env).status).toBe(0);
  expectRefusal(db(['--url', 'postgres:///postgres'], env), /names no host/);
});

test.each([
  ['postgres://a@host/shop', 'host:5432/shop'],
  [' POSTGRESQL://a@[::1]:6543\n', '[::1]:6543/a'],
  ['postgres://a:b@/shop?host=/run/pg&port=5433', '/run/pg:5433/shop'],
  ['postgres://host/shop?user=a@b&password=c', 'host:5432/shop'],
])('%j leaves no part of the address to a default', (text, label) => {
  const parsed = parseAddress(text);
  expect(parsed.label).toBe(label);
  expect(new URL(parsed.url).searchParams.get('port')).toBe(/:(\d+)\//.exec(label)[1]);
});

test.each([
  'a:12/x@host/shop',
  'a:b@c?x@host/shop',
  'a:b@c#x@host/shop',
  'a:1/b?c@host/shop',
  'a:b/c@host/shop',
])('the password of %s is not taken for a host', (rest) =>
  expect(() => parseAddress(`postgres://${rest}`)).toThrow(/percent-encoded/),
);

test.each([
  ['no URL', () => [], /--url.*DATABASE_URL/],
  [
    "another database's URL",
    () => ['--url', urlWith(PASSWORD).replace('postgres:', 'mysql:')],
    /not one of PostgreSQL/,
  ],
  ['a password that is not encoded', () => ['--url', urlWith(`${PASSWORD}/#`)], /percent-encoded/],
  ['a URL as a path', () => [urlWith(PASSWORD)], /with --url/],
  ['a misspelt flag', () => [`--ulr=${urlWith(PASSWORD)}`], /unknown option/],
  ['a wrong password', () => ['--url', urlWith(PASSWORD)], /password authentication failed for user "clerk"/],
  ['no password', () => ['--url', urlWith('')], /asks for a password/],
  ['no such database', () => ['--url', urlWith(`${PASSWORD}%2F%23`, 'shop')], /"shop" does not exist/],
  ['no TLS', () => ['--url', urlWith(PASSWORD, 'postgres?sslmode=require')], /does not support SSL/],
  ['a mode given as ssl', () => ['--url', urlWith(PASSWORD, 'postgres?ssl=require')], /ssl must be.*sslmode/],
  [
    'a bad timeout',
    () => ['--url', urlWith(PASSWORD, 'postgres?connect_timeout=soon')],
    /connect_timeout must be/,
  ],
])('%s exits 2 with the cause', (_, args, cause) => expectRefusal(db(args()), cause));

test('a refused connection exits 2 with the cause', async () => {
  const { listener, port } = await listen();
  await once(listener.close(), 'close');
  expectRefusal(db(['--url', `postgres://a:${PASSWORD}@127.0.0.1:${port}/a`]), /refused/);
});

test('a server that never answers is given up on', async () => {
  const { port } = await listen();
  expectRefusal(db(['--url', `postgres://a@127.0.0.1:${port}/a?connect_timeout=1`]), /timeout/);
});

test('the session can neither write nor run on', async () => {
  const run = (sql, rest = '') => withSession(parseAddress(server.url + rest), (query) => query(sql));
  await expect(run('insert into depot values (1)')).rejects.toThrow(/read-only transaction/);
  await expect(run('select pg_sleep(100)', '?statement_timeout=500')).rejects.toThrow(/statement timeout/);
  await expect(run('select pg_terminate_backend(pg_backend_pid())')).rejects.toThrow(
    /^Cannot read .*terminat/,
  );
});

test('findings obey the baseline, the config and disable comments', () => {
  const app = project({ 'depot.ts': DEPOT });
  const run = (...args) => db(['--url', `${server.url}?schema=app`, ...args], {}, app);
  expect(run('--format', 'sarif').json.runs[0].results).toMatchObject([
    { ruleId: 'schema-drift', level: 'error' },
  ]);
  expect([run().status, run('--update-baseline').status, run().status]).toEqual([1, 0, 0]);
  expect(ormlens(['check', '--update-baseline'], { cwd: app.root }).status).toBe(0);
  expect(run().stderr).toContain('1 known finding');
  app.write('ormlens.config.json', { rules: { 'schema-drift': 'warning' } });
  expect(run('--no-baseline').stdout).toContain('0 errors, 1 warning');
  app.write('depot.ts', DEPOT.replace('@PrimaryColumn', '// ormlens-disable-next-line schema-drift\n$&'));
  expect(run('--no-baseline').stdout).toContain('No problems');
});
