import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { catalog } from '../../server/src/rules/catalog';
import { app, keyless, mistyped, optional, source } from './app';

const WARNINGS = { 'src/a.ts': source(mistyped('A'), mistyped('B'), optional('C')) };

test('warnings fail only past --max-warnings, under --quiet too', () => {
  const { check } = app(WARNINGS);
  expect([check().status, check('--max-warnings', '2').status]).toEqual([0, 0]);
  expect(check('--max-warnings', '1', '--quiet')).toMatchObject({
    status: 1,
    stderr: 'ormlens: 2 warnings, and --max-warnings allows 1.\n',
  });
});

test('--quiet reports errors only, and does not claim that there is nothing else', () => {
  const { check, found, write } = app(WARNINGS);
  expect(check('--quiet').stdout).toMatch(/^No errors in 1 file/);
  write('src/b.ts', source(keyless('D')));
  expect(found(['--quiet'])).toEqual(['src/b.ts error primary-key-missing']);
});

test('--output takes the place of stdout, in a new folder too', () => {
  const { check, path } = app({ 'a.ts': source(keyless('A')) });
  expect(check('--format', 'json', '--output', 'out/deep/a.json')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: 'ormlens: wrote 1 error, 0 warnings, 0 info to out/deep/a.json.\n',
  });
  expect(readFileSync(path('out/deep/a.json'), 'utf8')).toBe(check('--format', 'json').stdout);
});

test('a path limits what is reported', () => {
  const { found } = app({ 'a/a.ts': source(keyless('A')), 'b/b.ts': source(keyless('B')) });
  expect(found(['b'])).toEqual(['b/b.ts error primary-key-missing']);
});

describe('bad input', () => {
  test.each([
    [['check', 'nowhere'], /no file or folder at nowhere/],
    [['check', 'package.json'], /not a TypeScript/],
    [['chekc'], /unknown command 'chekc'.*check/],
    [['check', '--fromat', 'json'], /unknown option '--fromat'/],
    [['check', '--format', 'xml'], /'xml' is invalid.*sarif/],
    [['check', '--max-warnings', '1.5'], /whole number/],
    [['check', '--output'], /argument missing/],
    [['check', '--output', 'src'], /src cannot be written/],
    [['check', '--output', 'src/a.ts'], /a file that ORM Lens reads/],
    [['check', '--output', 'types.d.mts'], /a file that ORM Lens reads/],
    [['check', '--baseline', 'none.json'], /no baseline at none.json/],
    [['check', '--update-baseline', '--no-baseline'], /exclude each other/],
    [['check', '--update-baseline', '--baseline', 'package.json'], /is no baseline/],
    [['explain', 'inverse-mising'], /Did you mean "inverse-missing"/],
    [['explain', '../README'], /no rule called/],
  ])('%j exits 2 with one line', (args, cause) => {
    const { run, path } = app(WARNINGS);
    const { status, stdout, stderr } = run(args);
    expect(stderr).toMatch(/^ormlens: .*\n$/);
    expect(stderr).toMatch(cause);
    expect([status, stdout]).toEqual([2, '']);
    expect(readFileSync(path('src/a.ts'), 'utf8')).toBe(WARNINGS['src/a.ts']);
  });

  test('a file with syntax errors is read as far as it parses', () => {
    const { found } = app({ 'a.ts': source(keyless('A'), 'export function broken( {{ = ') });
    expect(found()).toEqual(['a.ts error primary-key-missing']);
  });

  test('a folder with no entities says so', () => {
    const { check } = app({ 'a.ts': 'export const a = 1;' });
    expect(check()).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No entities found in 1 file/),
    });
    const { json, stderr } = check('--format', 'json');
    expect([json.findings, stderr]).toEqual([[], expect.stringContaining('No entities found')]);
  });
});

describe('explain', () => {
  test("prints a rule's page", () => {
    const page = readFileSync(new URL('../../docs/rules/schema-drift.md', import.meta.url), 'utf8');
    expect(app({}).run(['explain', 'schema-drift'])).toMatchObject({ status: 0, stdout: page });
  });

  test('lists the rules', () => {
    expect(app({}).run(['explain']).stdout.match(/^\S+/gm)).toEqual([...catalog.keys()].sort());
  });
});
