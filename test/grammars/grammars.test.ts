import { describe, test } from 'vitest';
import { expectScope } from './tokenize';

describe('SQL in strings', () => {
  test.each([
    `qb.where('«haul.id = :id»', { id: 'a' }).andWhere("«haul.open»")`,
    'qb.orWhere(\n  `«haul.id IN (:...ids)»\n«  OR true»`,\n  { ids: "x" },\n)',
    `qb.select('«COUNT(*)»', 'total').orderBy('«haul.id»', 'DESC')`,
    `qb.leftJoinAndSelect('depot.hauls', 'haul', '«haul.open = true»', { a: 'b' })`,
    `source.query('«select 1»'); em.execute("«DELETE FROM haul»")`,
    'source.query<Row[]>(`\n«  SELECT 1»\n`)',
    `raw('«now()»'); Sequelize.literal('«1 + 1»')`,
    `@Check('«weight > 0»')`,
    'this.source.sql`«select 1»`; other`select 1`',
  ])('is found in %s', (marked) => expectScope('meta.sql.', marked));

  test.each([
    `d3.select('table'); lodash.groupBy('order')`,
    `client.query('query { order }')`,
    `somewhere('a and b'); draw('a and b')`,
    `qb.where(\n  condition,\n  'a and b',\n)`,
    `// qb.where('a and b')`,
    `"qb.where('a and b')"`,
  ])('is not seen in %s', (text) => expectScope('meta.sql.', text));

  test('has keywords, but not in names or literals', () =>
    expectScope(
      'keyword.other',
      `qb.where("order.from «IS» «not» NULL «and» :limit = 'or' «ORDER BY» android")`,
    ));

  test('has parameters, but a cast is none', () =>
    expectScope(
      'variable.parameter',
      `qb.where('a = «:a» and b in («:...b») and c::text = «$1» or d = «?»')`,
    ));

  test('leaves substitutions to TypeScript', () =>
    expectScope('meta.template.expression', "qb.where(`a = '«${value}»' -- «${note}»`)"));

  test.each([
    `qb.where("a = 'open"); «next»("'")`,
    `qb.where('a -- note'); «next»`,
    `qb.where('a = \\'b'); «next»`,
    `qb.where('half typed\n«next»`,
    "qb.where(`a -- it's`); «next»",
  ])('does not colour the code after %s', (marked) =>
    expectScope('variable.ts', marked.replace('qb.where', '«qb».«where»')),
  );
});

describe('the @indexBy tag', () => {
  test('names a field', () =>
    expectScope(
      'variable.other.property',
      '/** @indexBy «code» */\n/**\n * @indexBy «start.code» is unique\n */',
    ));

  test('counts only in a doc comment', () =>
    expectScope('storage.type', '// @indexBy code\n/** me@indexBy @indexByName «@indexBy» */'));
});

describe('the query view', () => {
  const inView = (scope, marked) => expectScope(scope, marked, 'source.ormlens-queries');

  test('has headings', () => inView('markup.heading', `«-- ▸ 20 queries · it's "slow"»\nSELECT 1`));
  test('has call sites', () => inView('markup.underline.link', '-- at «src/my file.ts:12»\n-- in 2 tests'));
  test('stresses an N+1', () => inView('keyword.control', '-- ▸ «N+1» on Depot.hauls'));
  test('has SQL outside comments', () =>
    inView('keyword.other', `-- select\n«SELECT» "from", \`in\` «FROM» t «WHERE» a = '$ or'`));
});
