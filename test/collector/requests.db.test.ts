import { expect, it } from 'vitest';
import { newDatabase } from '../support/postgres';
import { nodeFor } from '../support/stacks';
import { appIn, lineOf, tool } from './scratch';

const load = (name) => `require(${JSON.stringify(tool(name, 'other-runners'))})`;

const SERVERS = `
const pool = new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true });
async function handle({ body: { ids } }) {
  for (const id of ids) await pool.query('select $1::int', [id]); // @loop
  return {};
}
exports.express = ${load('express')}()
  .use(${load('express')}.json())
  .post('/', async (request, response) => response.json(await handle(request)));
exports.fastify = ${load('fastify')}().post('/', handle);
exports.stop = () => pool.end();`;

const SUITE = `
const { express, fastify, stop } = require('./src/servers.js');
const listening = require('node:http').createServer(express);
before(() => new Promise((resolve) => listening.listen(0, '127.0.0.1', resolve)));
after(() => Promise.all([stop(), listening.close()]));
const clients = {
  supertest: (ids) => ${load('supertest')}(listening).post('/').send({ ids }).expect(200),
  inject: (ids) => fastify.inject().post('/').body({ ids }),
};
for (const [name, post] of Object.entries(clients)) describe(name, () => {
  it('asks for many', () => post([1, 2, 3]));
  it('asks for one at a time', async () => {
    for (const id of [1, 2, 3, 4]) await post([id]);
    await Promise.all([1, 2, 3, 4].map((id) => post([id])));
  });
});`;

it("counts within each request of supertest and of Fastify's inject", async () => {
  const app = appIn(
    'typeorm-1',
    { 'src/servers.js': SERVERS, 'a.test.js': SUITE },
    { DATABASE_URL: await newDatabase() },
  );
  const { json, stderr } = app.run(
    [tool('mocha/bin/mocha.js'), '--timeout=0', 'a.test.js'],
    {},
    nodeFor('mikro-orm-7'),
  );
  expect(stderr).toContain('4 passing');
  expect(json.findings).toMatchObject([
    { line: lineOf(SERVERS, 'loop'), count: 3, tests: ['supertest asks for many', 'inject asks for many'] },
  ]);
});
