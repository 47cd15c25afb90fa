import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import schema from '../../schemas/ormlens.config.schema.json';
import { defaultConfig } from '../../server/src/config/config';
import { configLookup } from '../../server/src/config/load';
import { catalog } from '../../server/src/rules/catalog';
import { app, keyless, mistyped, source } from '../cli/app';
import { project } from '../support/project';

const FILE = 'ormlens.config.json';
const VERSION_1 = readFileSync(new URL('fixtures/version-1/config.jsonc', import.meta.url), 'utf8');

function load(content) {
  const { root, path } = project({ [FILE]: content });
  return { ...configLookup(root)(path('a.ts')), folder: '' };
}

test('the schema lists the rules of the catalog', () => {
  expect(schema.definitions.rules.propertyNames.enum).toEqual([...catalog.keys()].sort());
});

test("the schema's defaults are those in use", () => {
  const defaults = Object.entries(schema.properties.thresholds.properties).map(([name, each]) => [
    name,
    each.default,
  ]);
  expect(Object.fromEntries(defaults)).toEqual(defaultConfig('').thresholds);
});

test('reads every key of version 1', () => {
  expect(load(VERSION_1)).toMatchObject({
    versions: { typeorm: 0, 'mikro-orm': 6, sequelize: 2 },
    database: 'postgres',
    naming: 'snake-case',
    thresholds: { nPlusOne: 5, lazyLoad: 3, duplicateQuery: 4 },
    budgets: [{ maxQueries: 50 }, { maxQueries: 5, files: ['test/api/**'], test: 'lists depots' }],
  });
});

test('severities, overrides, ignores and decorators take effect', () => {
  const { found } = app({
    [FILE]: VERSION_1,
    'src/a.ts': source(mistyped('A')),
    'src/b.draft.ts': source(keyless('B')),
    'src/generated/c.ts': source(keyless('C')),
    'src/legacy/d.ts': source(keyless('D')),
    'src/legacy/kept.ts': source(keyless('E')),
    'src/wrapped.ts': `import { Audited, Record } from 'house-style';\n${source(keyless('F').replace('@Entity()', '@Audited() @Record()'))}`,
  });
  expect(found()).toEqual([
    'src/a.ts error nullability-mismatch',
    'src/legacy/d.ts info primary-key-missing',
    'src/legacy/kept.ts error primary-key-missing',
    'src/wrapped.ts error primary-key-missing',
  ]);
});

test('versions, database and naming take effect', () => {
  const long = `${'aB'.repeat(25)}`;
  const { found, write } = app({
    'a.ts': `import { EntityRepository } from 'typeorm';\n${source(`@Entity() class A { @PrimaryColumn() ${long}!: number; }`)}`,
  });
  expect(found()).toEqual(['a.ts error deprecated-api']);
  write(FILE, { versions: { typeorm: '^0.3.20' }, naming: 'snake-case' });
  expect(found()).toEqual(['a.ts info deprecated-api', 'a.ts warning identifier-too-long']);
  write(FILE, { naming: 'snake-case', database: 'sqlite' });
  expect(found()).toEqual(['a.ts error deprecated-api']);
});

test('the nearest config applies, alone', () => {
  const { found } = app({
    [FILE]: { rules: { 'primary-key-missing': 'off' } },
    'a.ts': source(keyless('A')),
    [`inner/${FILE}`]: { ignore: ['./c.ts'] },
    'inner/b.ts': source(keyless('B')),
    'inner/c.ts': source(keyless('C')),
  });
  expect(found()).toEqual(['inner/b.ts error primary-key-missing']);
});

test.each([
  ['a byte-order mark and CRLF', `\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`],
  ['UTF-16, as PowerShell writes it', Buffer.from(`\uFEFF${VERSION_1}`, 'utf16le')],
  ['a legacy code page', Buffer.from(`// Größe\n${VERSION_1}`, 'latin1')],
])('reads a config saved with %s', (_, content) => expect(load(content)).toEqual(load(VERSION_1)));

test('an empty file, or a threshold left out, has the defaults', () => {
  expect(load('// Nothing yet\n')).toEqual(defaultConfig(''));
  expect(load({ thresholds: { nPlusOne: 9 } }).thresholds).toEqual({
    ...defaultConfig('').thresholds,
    nPlusOne: 9,
  });
});

test.each([
  [{ ignores: [] }, 'unknown key "ignores". Did you mean "ignore"?'],
  [{ thresholds: { nplusone: 3 } }, 'unknown key "nplusone" in "thresholds". Did you mean "nPlusOne"?'],
  [{ budgets: [{ maxQuerys: 3 }] }, 'unknown key "maxQuerys" in "budgets.0". Did you mean "maxQueries"?'],
  [{ overrides: [{ file: [], rules: {} }] }, 'unknown key "file" in "overrides.0". Did you mean "files"?'],
  [
    { overrides: [{ files: [], rules: { 'n-plus-1': 'off' } }] },
    'unknown rule "n-plus-1" in "overrides.0.rules". Did you mean "n-plus-one"?',
  ],
  [{ rules: { 'owner-both': 'warn' } }, '"warn" is no value for "rules.owner-both". Did you mean "warning"?'],
  [{ rules: { 'owner-both': 0 } }, 'Use one of: error, warning, info, off.'],
  [{ decorators: { Owns: 'OneToMany' } }, 'Did you mean "typeorm.OneToMany"?'],
  [{ versions: { typeorm: 'latest' } }, 'Write a version'],
  [{ ignore: 'dist' }, '"ignore" must be an array.'],
  [{ thresholds: { nPlusOne: 1 } }, '"thresholds.nPlusOne" must be >= 2.'],
  [{ presets: [], version: 2 }, 'of version 2, and this ORM Lens reads version 1.'],
  [[], 'the config must be an object.'],
  ['{\n  "rules": { “a”: 1 } }', `${FILE}:2:14: not valid JSON`],
])('refuses %j', (content, cause) => expect(() => load(content)).toThrow(cause));

test('a faulty config exits 2 with one line', () => {
  expect(app({ [FILE]: { rules: { 'inverse-mising': 'off' } } }).check()).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^ormlens: .*json: unknown rule "inverse-mising".*"inverse-missing"\?\n$/),
  });
});
