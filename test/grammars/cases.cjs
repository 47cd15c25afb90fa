// In each text, exactly the marked stretches have a scope that starts with the given one.
const cases = (name, scope, texts, language) => texts.map((marked) => ({ name, scope, marked, language }));
const VIEW = 'source.ormlens-queries';

module.exports = [
  ...cases('SQL is found', 'meta.sql.', [
    `qb.where('«haul.id = :id»', { id: 'a' }).andWhere("«haul.open»")`,
    'qb.orWhere(\n  `«haul.id IN (:...ids)»\n«  OR true»`,\n  { ids: "x" },\n)',
    `qb.select('«COUNT(*)»', 'total').orderBy('«haul.id»', 'DESC')`,
    `qb.leftJoinAndSelect('depot.hauls', 'haul', '«haul.open = true»', { a: 'b' })`,
    `source.query('«select 1»'); em.execute("«DELETE FROM haul»")`,
    'source.query<Row[]>(`\n«  SELECT 1»\n`)',
    `raw('«now()»'); Sequelize.literal('«1 + 1»')`,
    `@Check('«weight > 0»') class Haul {}`,
    'await this.source.sql`«select 1»`; other`select 1`',
  ]),
  ...cases('SQL is not seen', 'meta.sql.', [
    `d3.select('table'); lodash.groupBy('order')`,
    `client.query('query { order }')`,
    `somewhere('a and b'); draw('a and b')`,
    `qb.where(\n  condition,\n  'a and b',\n)`,
    `// qb.where('a and b')`,
    `"qb.where('a and b')"`,
  ]),
  ...cases('names and literals are no keywords', 'keyword.other', [
    `qb.where("order.from «IS» «not» NULL «and» :limit = 'or' «ORDER BY» android")`,
  ]),
  ...cases('a cast is no parameter', 'variable.parameter', [
    `qb.where('a = «:a» and b in («:...b») and c::text = «$1» or d = «?»')`,
  ]),
  ...cases('substitutions are left to TypeScript', 'meta.template.expression', [
    "qb.where(`a = '«${value}»' -- «${note}»`)",
  ]),
  ...cases('broken SQL ends with its string', 'string', [
    `qb.where(«"a = 'open"»); next(«"'"»)`,
    `qb.where(«'a -- note'»); next`,
    `qb.where(«'a = \\'b'»); next`,
    `qb.where(«'half typed»\nnext`,
    "qb.where(«`a -- it's`»); next",
  ]),
  ...cases('@indexBy names a field', 'variable.other.property.index-by', [
    '/** @indexBy «code» */\n/**\n * @indexBy «start.code» is unique\n */',
  ]),
  ...cases('@indexBy counts only as a doc tag', 'variable.other.property.index-by', [
    '// @indexBy code\n/** me@indexBy code @indexByName code */',
  ]),
  ...cases('the view has headings', 'markup.heading', [`«-- ▸ 20 queries · it's "slow"»\nSELECT 1`], VIEW),
  ...cases(
    'the view has call sites',
    'markup.underline.link',
    ['-- at «src/my file.ts:12»\n-- in 2 tests'],
    VIEW,
  ),
  ...cases('the view stresses an N+1', 'keyword.control', ['-- ▸ «N+1» on Depot.hauls'], VIEW),
  ...cases(
    'the view has SQL',
    'keyword.other',
    [`-- select\n«SELECT» "from", \`in\` «FROM» t «WHERE» a = '$ or'`],
    VIEW,
  ),
];
