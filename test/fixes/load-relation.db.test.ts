import { afterAll, describe, expect, test } from 'vitest';
import { newDatabase, runSql } from '../support/postgres';
import { ORM_STACKS, scratchIn } from '../support/stacks';
import { LOADING } from './cases/loading';
import { expectFix } from './fixing';
import { compile, runIn } from './real-orm';

/** Two districts in each region but the first, and a school in each. Every other school is closed. */
async function databaseWith(regions) {
  const url = await newDatabase();
  await runSql(
    url,
    `create table region as select id from generate_series(1, ${regions}) id;
     create table district as select id, id / 2 as "regionId" from generate_series(4, ${2 * regions + 1}) id;
     create table school as select id, id as "districtId", "regionId", id % 2 = 0 as open from district`,
  );
  return url;
}

function moduleWith(body, [type, module]) {
  const entities = ['District', 'Region', 'School'].filter((name) => body.includes(name));
  return `import type { ${type} } from '${module}';
import { ${entities.join(', ')} } from './model.js';
export const ids = (rows: { id?: number }[]) => rows.map(({ id }) => id).sort();
export async function run(db: ${type}) {
  const seen: unknown[] = [];${body}
  return seen;
}
`;
}

describe.each(ORM_STACKS)('loading a relation with its query, in %s', (stack) => {
  const { model, db, cases } = LOADING[stack];
  const scratch = scratchIn(stack, { 'model.ts': model, 'package.json': { type: 'module' } });
  afterAll(scratch.remove);
  const examples = Object.entries(cases).map(([name, given]) => ({
    name,
    file: name.replace(/\W+/g, '-'),
    rule: 'query-in-loop',
    ...(typeof given === 'string' ? { body: given } : given),
  }));

  test.each(examples)('$name', ({ file, rule, body }) => {
    const { before, after } = expectFix(stack, {
      rule,
      files: { 'model.ts': model, 'report.ts': moduleWith(body, db) },
    });
    scratch.write(`${file}.before.ts`, before['report.ts']);
    scratch.write(`${file}.after.ts`, after['report.ts']);
  });

  test('on PostgreSQL the result is the same, and the queries no longer grow with the rows', async () => {
    expect(compile(scratch.root)).toEqual([]);
    const urls = [await databaseWith(3), await databaseWith(9)];
    const modules = examples.flatMap(({ file }) => [`${file}.before`, `${file}.after`]);
    const [few, many] = runIn(stack, scratch, 'count-queries.mjs', [JSON.stringify(urls), ...modules]);
    for (const { name, file, result } of examples) {
      const [before, after] = [many[`${file}.before`], many[`${file}.after`]];
      expect(after.queries, name).toBe(few[`${file}.after`].queries);
      expect(after.result.length, name).toBeGreaterThan(0);
      expect(after.result, name).toEqual(result ?? before.result);
      if (result) expect(before.error, name).toBeDefined();
      else
        expect(before.queries, name).toBeGreaterThan(Math.max(after.queries, few[`${file}.before`].queries));
    }
  });
});
