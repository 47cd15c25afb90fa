import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { configLookup } from '../../server/src/config/load';
import { readRuns } from '../../server/src/engine/runs';
import { Workspace } from '../../server/src/engine/workspace';
import { Flag } from '../../server/src/test-runs/log-format';
import { project } from '../support/project';
import { storeRun } from './stored-run';

const FILES = {
  'src/app.ts': 'first();\n    await depot.hauls; // one by one\nthird();\n',
  'test/app.test.ts': "describe('a', () => {\n  it('lists', one);\n  it('counts', two);\n});\n",
};
const AT = ['src/app.ts:2', 'test/app.test.ts:2'];
const LAZY = { at: AT, relation: 'Depot.hauls', test: 'lists' };
const FINDER = { at: AT, entity: 'Haul', test: 'lists' };

async function findingsOf(queries, files = {}) {
  return (await storeRun(project({ ...FILES, ...files }).root, queries)).findings;
}
const verdicts = async (...args) =>
  (await findingsOf(...args)).map(
    ({ rule, severity, measurement }) => `${severity} ${rule} ${measurement.count}`,
  );

describe('n-plus-one', () => {
  it.each([
    ['two lazy loads', { ...LAZY, times: 2 }, ['error n-plus-one 2']],
    ['two finders', { ...FINDER, times: 2 }, []],
    ['three finders', { ...FINDER, times: 3 }, ['error n-plus-one 3']],
    ['finders in a test file', { ...FINDER, at: AT[1], times: 3 }, ['info n-plus-one 3']],
    [
      'finders in a factory',
      { ...FINDER, at: ['src/haul.factory.ts:1', AT[1]], times: 3 },
      ['info n-plus-one 3'],
    ],
    ['lazy loads in a test file', { ...LAZY, at: AT[1], times: 2 }, ['error n-plus-one 2']],
    ['finders outside tests', { at: AT[0], times: 3 }, ['warning n-plus-one 3']],
    ['lazy loads outside tests', { ...LAZY, test: undefined, times: 2 }, ['error n-plus-one 2']],
    ['lazy loads in a hook', { ...LAZY, scope: 's1', times: 9 }, []],
    ['lazy loads under a migration', { ...LAZY, at: [AT[0], 'db/migrations/1.ts:3'], times: 9 }, []],
    ['finders in a global set-up', { at: [AT[0], 'global-setup.ts:3'], times: 9 }, []],
    ["the ORM's own reads", { ...FINDER, flags: Flag.internal, times: 9 }, []],
  ])('judges %s', async (_, query, expected) => expect(await verdicts([query])).toEqual(expected));

  it('takes its thresholds from the config', async () => {
    const config = { 'ormlens.config.json': { thresholds: { nPlusOne: 2, lazyLoad: 4, duplicateQuery: 2 } } };
    const queries = [
      { ...LAZY, times: 3 },
      { ...FINDER, at: 'src/app.ts:1', times: 2 },
      { ...FINDER, at: 'src/app.ts:3', key: 'k', times: 2 },
    ];
    expect(await verdicts(queries, config)).toEqual(['error n-plus-one 2', 'warning duplicate-query 2']);
  });

  it('makes one finding of fifty tests, over the code of its line', async () => {
    const tests = Array.from({ length: 50 }, (_, n) => ({
      ...LAZY,
      at: [AT[0], `test/app.test.ts:${n + 1}`],
      test: `t${n}`,
      times: n === 7 ? 5 : 2,
    }));
    const [finding, ...rest] = await findingsOf(tests);
    expect(rest).toEqual([]);
    expect(finding).toMatchObject({ line: 2, column: 5, endColumn: 23, subject: 'Depot.hauls' });
    expect(finding.message).toContain('5 times in one test (5.0 ms; 103 times in all)');
    expect([finding.measurement.tests.length, finding.measurement.tests[0]]).toEqual([50, 't7']);
  });

  it('tells a search that ends on its first miss from queries that ran at once', async () => {
    const run = (more) => [
      { ...FINDER, rows: 1, times: 3, flags: Flag.found | more },
      { ...FINDER, rows: 0, flags: more },
    ];
    expect(await verdicts(run(0))).toEqual([]);
    expect(await verdicts(run(Flag.concurrent))).toEqual(['error n-plus-one 4']);
  });

  // A capital is a key that was found, and a small letter one that was not.
  it.each([
    ['ABc DEf', []],
    ['abC deF', []],
    ['ABc d', []],
    ['a Ab ABc ABCd', []],
    ['Ab Cd Ef', ['error n-plus-one 6']],
    ['AbC', ['error n-plus-one 3']],
    ['abc', ['error n-plus-one 3']],
    ['AAAB', ['error n-plus-one 4']],
  ])('tells several searches from a loop over items: %s', async (keys, expected) => {
    const queries = keys.match(/\w/g).map((key) => {
      const rows = key < 'a' ? 1 : 0;
      return { ...FINDER, key: key.toLowerCase(), rows, flags: rows && Flag.found };
    });
    expect(await verdicts(queries)).toEqual(expected);
  });

  it('counts through scopes that outlast many thousands of queries', async () => {
    const endless = { at: AT[0], times: 12_000 };
    expect(await verdicts([endless, { ...LAZY, at: 'src/app.ts:3', times: 2 }, endless])).toEqual([
      'warning n-plus-one 24000',
      'error n-plus-one 2',
    ]);
  });

  it('sits on the relation where only a library was on the stack', async () => {
    const entities = `import { Entity, ManyToOne, PrimaryColumn } from 'typeorm';
      @Entity() export class Depot {
        @PrimaryColumn() id: number;
        @ManyToOne(() => Depot) hub: Promise<Depot>;
      }`;
    const findings = await findingsOf([{ at: [], relation: 'Depot.hub', scope: 'r1', times: 2 }], {
      'src/depot.ts': entities,
    });
    expect(findings).toMatchObject([{ file: expect.stringMatching(/depot\.ts$/), line: 4 }]);
  });

  it('finds the line that such a relation had in the run, among equal lines', async () => {
    const entity = (name) => `@Entity() export class ${name} {
      @ManyToOne(() => Depot) hub: Promise<Depot>;
    }\n`;
    const text = `import { Entity, ManyToOne } from 'typeorm';\n${entity('Haul')}${entity('Depot')}`;
    const { root } = project({ 'src/depot.ts': text });
    const { folder, findings } = await storeRun(root, [
      { at: [], relation: 'Depot.hub', scope: 'r1', times: 2 },
    ]);
    writeFileSync(`${root}/src/depot.ts`, `// Inserted.\n${text}`);
    const later = await readRuns([folder], new Workspace(root, configLookup(root)));
    expect([findings, later.findings]).toMatchObject([[{ line: 6 }], [{ line: 6 }]]);
  });
});

describe('duplicate-query', () => {
  const same = (line) => ({ ...FINDER, at: `src/app.ts:${line}`, key: 'k' });

  it('counts across lines, and points at the others', async () => {
    expect(await findingsOf([same(1), same(2), same(3)])).toMatchObject([
      { rule: 'duplicate-query', line: 1, related: [{ line: 2 }, { line: 3 }] },
    ]);
  });

  it.each([
    ['UPDATE haul SET a = ?', []],
    ['ROLLBACK', []],
    ['SET LOCAL ROLE ann', []],
    ['SET search_path TO ?', []],
    ['SET TIME ZONE ?', ['warning duplicate-query 3']],
    ['BEGIN', ['warning duplicate-query 3']],
  ])('weighs a %s between, from any scope', async (sql, expected) => {
    expect(await verdicts([same(1), same(2), { at: AT, sql, scope: 'r9' }, same(3)])).toEqual(expected);
  });

  it('spares a poll that a write of the same process ends', async () => {
    const poll = (flags) => [
      { ...same(1), times: 3 },
      { at: AT, sql: 'UPDATE haul SET a = ?' },
      { ...same(1), flags },
    ];
    expect(await verdicts(poll(Flag.found | Flag.changed))).toEqual([]);
    expect(await verdicts(poll(Flag.found))).toEqual(['warning duplicate-query 3']);
  });

  it('gives way to an N+1', async () => {
    expect(
      await verdicts([
        { ...same(1), times: 3 },
        { ...same(1), key: 'other' },
      ]),
    ).toEqual(['error n-plus-one 4']);
  });
});

describe('query-budget', () => {
  const write = { at: AT, sql: 'UPDATE haul SET a = ?' };
  const queries = [
    { ...write, test: 'lists', times: 3 },
    { at: AT, sql: 'BEGIN', test: 'lists', times: 5 },
    { ...write, test: 'counts', times: 4 },
  ];

  it('sits on the test, and points at its heaviest line', async () => {
    expect(
      await findingsOf(queries, { 'ormlens.config.json': { budgets: [{ maxQueries: 3 }] } }),
    ).toMatchObject([
      {
        rule: 'query-budget',
        subject: 'counts',
        line: 3,
        related: [{ line: 2, message: '4 queries from here.' }],
      },
    ]);
  });

  it('applies the last budget that matches', async () => {
    const budgets = [{ maxQueries: 0 }, { test: 'count', maxQueries: 9 }, { files: ['e2e'], maxQueries: 9 }];
    expect(await verdicts(queries, { 'ormlens.config.json': { budgets } })).toEqual(['error query-budget 3']);
  });
});
