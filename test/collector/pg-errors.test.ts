import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test } from 'vitest';
import { pgPatches } from '../../server/src/collector/drivers/pg';

async function violationOf(fields) {
  const outcomes = [];
  const error = Object.assign(new Error('duplicate key'), { code: '23505', ...fields });
  class Client {
    query() {
      return Promise.reject(error);
    }
  }
  const observer = { contexts: new AsyncLocalStorage(), begin: () => (outcome) => outcomes.push(outcome) };
  pgPatches(observer)[0].apply(Client);
  await expect(new Client().query('insert into item default values')).rejects.toBe(error);
  return outcomes[0].violation;
}

test.each([
  ['code, "Depot Id"', ['code', 'Depot Id']],
  ['lower(TRIM(BOTH FROM code::text))', ['code']],
  ["date_trunc('day'::text, at), EXTRACT(year FROM born)", ['at', 'born']],
  ["timezone('UTC'::character varying, at), COALESCE(état, 0)", ['at', 'état']],
])('the key (%s) is on %j', async (key, columns) => {
  expect(await violationOf({ detail: `Key (${key})=(1) already exists.` })).toMatchObject({ columns });
});

test("the native client's name for the detail is read too", async () => {
  expect((await violationOf({ messageDetail: 'Key (code)=(1) already exists.' })).columns).toEqual(['code']);
});
