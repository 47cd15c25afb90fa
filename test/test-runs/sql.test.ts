import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitValues, StatementParser } from '../../server/src/test-runs/sql/statement';

const parse = (sql, dialect = 'postgres') => new StatementParser(dialect).parse(sql);
const shape = (sql, dialect) => parse(sql, dialect).shape.sql;
const holds = (...args) => fc.assert(fc.property(...args), { seed: 4, numRuns: 300 });

const TRICKY = [
  "'",
  '"',
  '`',
  '\\',
  '$',
  '$$',
  '$1',
  '--',
  '/*',
  '*/',
  '#',
  '?',
  '\n',
  ',',
  ')',
  '(',
  ' ',
  '7',
  'é',
  '𝒳',
  '\u2028',
];
const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...TRICKY), fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
});
const doubled = (quote) => text.map((each) => quote + each.replaceAll(quote, quote + quote) + quote);
const escaped = (quote) => text.map((each) => quote + each.replace(/['"\\]/g, '\\$&') + quote);
const number = fc
  .oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }), fc.boolean())
  .map(String);

const LITERALS = {
  postgres: fc.oneof(
    doubled("'"),
    escaped("'").map((each) => `E${each}`),
    text.map((each) => `$é_1$${each}$é_1$`),
    text.map((each) => `$$${each.replaceAll('$', '')}$$`),
    number,
  ),
  mysql: fc.oneof(
    escaped("'"),
    escaped('"'),
    escaped("'").map((each) => `_utf8mb4${each}`),
    fc.constant('0xCAFE'),
    number,
  ),
  sqlite: fc.oneof(doubled("'"), fc.constant("X'CAFE'"), number),
};

describe.each(Object.entries(LITERALS))('the shape of %s SQL', (dialect, literal) => {
  it('is the same for all values', () =>
    holds(literal, literal, (a, b) => {
      expect(shape(`select a1 from t where x = ${a} and y<>${b} limit 5`, dialect)).toBe(
        'select a1 from t where x = ? and y<>? limit ?',
      );
    }));

  it('is the same for lists of any length', () =>
    holds(fc.array(literal, { minLength: 1 }), (values) => {
      expect(shape(`select * from t where x in (${values.join(', ')})`, dialect)).toBe(
        'select * from t where x in (?)',
      );
      const rows = values.map((value) => `(${value}, default)`);
      expect(shape(`insert into t values ${rows.join(',')} returning id`, dialect)).toBe(
        'insert into t values (?, default) returning id',
      );
    }));

  it('has no comments', () =>
    holds(text, text, (line, block) => {
      const sql = `select 1 -- ${line.replaceAll('\n', '')}\n from /* ${block.replaceAll('*', '')} */ t`;
      expect(shape(sql, dialect)).toBe('select ? from t');
    }));

  it('keeps quoted names as they are', () =>
    holds(doubled(dialect === 'mysql' ? '`' : '"'), (written) => {
      const name = written.replaceAll('\0', '');
      expect(shape(`select ${name} from größe2 where x = 1`, dialect)).toBe(
        `select ${name} from größe2 where x = ?`,
      );
    }));

  it('holds nothing of a string that never ends', () =>
    holds(text, (rest) => {
      expect(shape(`select 'secret${rest.replaceAll("'", '')}`, dialect)).toBe('select ?');
    }));

  it('can be had for any text', () =>
    holds(text, (sql) => {
      expect(splitValues(parse(`select from t ${sql}`, dialect), []).lists).toBeGreaterThanOrEqual(0);
    }));
});

it.each([
  ["select /* a /* 'b' */ c */ 1", 'select ?'],
  [
    "select data ? 'k', a - 1, b = -1 from t where c is not true",
    'select data ? ?, a - ?, b = ? from t where c is not true',
  ],
  ['select a$1, $1::int[], array[1, 2] from t', 'select a$1, ?::int[], array[?] from t'],
  ['select * from t where (a, b) in ((1, 2), (3, 4))', 'select * from t where (a, b) in ((?, ?))'],
  ['select * from t where a in (select 1, 2)', 'select * from t where a in (select ?, ?)'],
  ["select * from t where name = 'O'Brien' and id = 1", 'select * from t where name = ?'],
  ['SAVEPOINT "3f2a-sp-1"', 'SAVEPOINT ?'],
  ['set app.user to ann; set search_path = "Ann", public', 'set app.user to ?; set search_path = ?, ?'],
  ['set local x = 1; select a from t where b = c', 'set local x = ?; select a from t where b = c'],
])('shapes %s', (sql, expected) => expect(shape(sql)).toBe(expected));

it.each([
  ['(select * from t) union (select * from u)', 'read'],
  ['select * from t for no key update', 'read'],
  ['with a as (select 1) select * from a', 'read'],
  ['with a as (update t set x = 1 returning *) select * from a', 'write'],
  ["select nextval('ids')", 'write'],
  ['select pg_advisory_xact_lock($1)', 'write'],
  ['call tidy()', 'write'],
  ['START TRANSACTION', 'other'],
  ['SELECT 1+1 AS result', 'other'],
  ['select * from "information_schema"."tables" where table_name = $1', 'other'],
  ['select * from "pg_type" where oid = $1', 'other'],
  ['select * from "pg_constraint" where conrelid = $1', 'other'],
  ['SELECT * FROM current_schema()', 'other'],
  ['select 1;', 'other'],
  ['begin; update t set a = 1; commit', 'write'],
  ['set local role ann; select * from t', 'read'],
  ['select * from pg_typed_things', 'read'],
])('takes %s for a %s', (sql, kind) => expect(parse(sql).shape.kind).toBe(kind));

it.each([
  ['id = $1', true],
  ['"t"."id" in ($1)', true],
  ["id = $1 and state in ('a', 'b')", true],
  ['(id = $1 or is_public) and expires > now() limit 1', true],
  ['day between $1 and $1', true],
  ['$1::int is null or parent = $1', true],
  ['code = lower($1) limit 1', true],
  ['id = 1 + $1 limit 1', true],
  ['($1::int is null or id > $1) order by id limit 10', false],
  ['$1 < id order by id limit 10', false],
  ['at > to_timestamp($1) order by at limit 10', false],
  ['id > cast($1 as int)', false],
  ['true limit 10 offset 10 * $1', false],
  ['true limit 10 offset (2 - 1) * $1', false],
  ['id in (select id from (select id, row_number() over () n from t) r where n between $1 and $1)', false],
  ['true limit 10 offset $1', false],
  ['true offset $1 rows fetch next 10 rows only', false],
  ['"t"."id" > $1 order by id limit 10', false],
  ['id between $1 and $1', false],
  ['at < $1 or (at = $1 and id < $1) order by at, id limit 10', false],
  ['(at, id) > ($1::date, $1) order by at, id limit 10', false],
  ['id in ($1, 9) and at < $1', false],
  ['(id = $1) or (id = 9)', false],
])('tells whether the value in `%s` picks other rows: %s', (condition, picks) => {
  const [a, b] = [1, 2].map((value) => splitValues(parse(`select * from t where ${condition}`), [value]));
  expect(a).not.toEqual(b);
  expect(a.key !== b.key).toBe(picks);
});

it.each([
  'select extract(year from born) from person',
  'select trim(both from lower(name)), substring(upper(name) from size) from "public"."person"',
  'select a is distinct from b, a is not distinct from c from person',
  'select coalesce((select max(id) from person), 0)',
  'select * from (select * from person) p',
  'update only person set a = 1',
])('finds the table of %s', (sql) => expect(parse(sql).shape.table).toBe('person'));
