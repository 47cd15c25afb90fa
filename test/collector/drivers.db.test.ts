import { describe, expect, it, onTestFinished } from 'vitest';
import { hasMariadb, startMariadb } from '../../scripts/mariadb.mjs';
import { newDatabase } from '../support/postgres';
import { expectScenarios } from './scenarios';
import { appIn, fixture, lineOf } from './scratch';

const SUITE = `
  const { after, before, it } = require('node:test');
  const { start, stop, tests } = require('./src/app.cjs');
  before(start);
  after(stop);
  for (const [name, test] of Object.entries(tests)) it(name, async () => void (await test()));`;

/** Each marked line must have one finding, from the test of the mark's name, and no other line any. */
function expectMarked(name, url, violated) {
  const source = fixture(name);
  const app = appIn('typeorm-1', { 'src/app.cjs': source, 'app.test.cjs': SUITE });
  const { json, stderr } = app.run(['app.test.cjs'], { DATABASE_URL: url });
  expect(stderr).toContain(' fail 0');
  expect(json.findings.map(({ rule, line, count, tests }) => ({ rule, line, count, tests }))).toEqual(
    [...source.matchAll(/\/\/ @(\w+)$/gm)].map(([, mark]) => ({
      ...(/violation|replaced/.test(mark)
        ? { rule: 'unique-violation', count: 1 }
        : { rule: 'n-plus-one', count: 3 }),
      line: lineOf(source, mark),
      tests: [mark],
    })),
  );
  expect(json.findings.at(-1).message).toContain(violated);
  expect(app.stored()).not.toMatch(/secret/i);
  return json.findings;
}

it('follows pg through promises, callbacks and a saturated pool', async () => {
  const findings = expectMarked('raw-pg.cjs', await newDatabase(), 'item (code, state)');
  expect(findings.at(-2).message).toMatch(/item\.id .* before the delete/);
});

describe('better-sqlite3', () => {
  it('is followed on its own', () => void expectMarked('raw-sqlite.cjs', '', 'item.code'));
  it('is followed under TypeORM', () => expectScenarios('typeorm-1', 'node:test, compiled', 'sqlite:'));
});

describe.runIf(hasMariadb() || process.env.CI)('mysql2', () => {
  it('is followed on its own, and under TypeORM', async () => {
    const { url, stop } = await startMariadb();
    onTestFinished(stop);
    expectMarked('raw-mysql.cjs', url, 'item.code');
    expectScenarios('typeorm-1', 'node:test, compiled', url);
  });
});
