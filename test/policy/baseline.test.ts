import { existsSync, readFileSync } from 'node:fs';
import { diffLines } from 'diff';
import prettier from 'prettier';
import { expect, test } from 'vitest';
import { app, keyless, mistyped, optional, sound, source } from '../cli/app';

const FILE = 'ormlens.baseline.json';
const VERSION_1 = readFileSync(new URL('fixtures/version-1/baseline.json', import.meta.url), 'utf8');
const DEPOT = source(keyless('Depot'), mistyped('Haul'));

function adopted(files = { 'src/depot.ts': DEPOT }) {
  const scratch = app(files);
  expect(scratch.check('--update-baseline').status).toBe(0);
  return { ...scratch, stored: () => readFileSync(scratch.path(FILE), 'utf8') };
}

test('accepts what was recorded, after lines move and the code is reformatted, and fails on a new fault', async () => {
  const { check, write, found } = adopted();
  const moved = `// A header\n\n${source(sound('Tag'), mistyped('Haul'), keyless('Depot'))}`;
  const text = await prettier.format(moved, {
    parser: 'typescript',
    printWidth: 20,
    useTabs: true,
    endOfLine: 'crlf',
  });
  write('src/depot.ts', text);
  expect(check('--max-warnings', '0')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^No new problems/),
    stderr: `ormlens: 2 known findings hidden by ${FILE}.\n`,
  });
  write('src/depot.ts', text + keyless('Dock'));
  expect(check()).toMatchObject({ status: 1, stdout: expect.stringMatching(/Dock[^]*1 error, 0 warnings/) });
  expect(found(['--no-baseline'])).toHaveLength(3);
});

test('an entry accepts one finding, not every one like it', () => {
  const comment = '// ormlens-disable-next-line eager-cycle\nexport {};\n';
  const { write, found } = adopted({ 'a.ts': comment + comment });
  write('a.ts', comment + comment + comment);
  expect(found()).toEqual(['a.ts warning unused-disable']);
});

test('an entry fits a name however its accents are encoded', () => {
  const { check, write, stored } = adopted({ 'dépôt.ts': DEPOT });
  write(FILE, stored().normalize('NFD'));
  expect(check().status).toBe(0);
});

test('leaves info out', () => {
  expect(JSON.parse(adopted({ 'a.ts': source(optional('A')) }).stored())).toEqual({
    version: 1,
    findings: [],
  });
});

test('an entry still accepts a finding that is now info', () => {
  const { check, write } = adopted();
  const { findings } = check('--no-baseline', '--format', 'json').json;
  write(
    'ormlens.config.json',
    JSON.stringify({ rules: Object.fromEntries(findings.map(({ rule }) => [rule, 'info'])) }),
  );
  expect(check().stderr).toBe(`ormlens: 2 known findings hidden by ${FILE}.\n`);
});

test('a new entry is one new line, wherever the code moved', () => {
  const { check, write, stored } = adopted();
  const before = stored();
  write('src/depot.ts', source(keyless('Depot'), keyless('Barge'), mistyped('Haul')));
  check('--update-baseline');
  expect(diffLines(before, stored()).filter(({ added, removed }) => added || removed)).toMatchObject([
    { added: true, count: 1, value: expect.stringContaining('Barge') },
  ]);
});

test('names the entries that no longer occur, and drops them when asked', () => {
  const { check, write, stored } = adopted({ 'src/depot.ts': DEPOT, 'src/tag.ts': source(keyless('Tag')) });
  write('src/depot.ts', source(mistyped('Haul')));
  const { status, stderr } = check();
  expect(stderr).toMatch(
    /1 entry .* no longer occurs.*\n {2}src\/depot.ts {2}primary-key-missing {2}Depot\n$/,
  );
  expect(status).toBe(0);
  expect(check('src/tag.ts', '--update-baseline').stderr).not.toContain('no longer');
  expect(stored()).toContain('"Depot"');
  check('--update-baseline');
  expect(stored()).not.toContain('"Depot"');
});

test('is found from a subfolder, or named', () => {
  const { run, check, path, write } = adopted();
  expect(run(['check'], { cwd: 'src' }).status).toBe(0);
  write('ci/empty.json', '');
  expect(check('--baseline', 'ci/empty.json').status).toBe(1);
  expect(check('--baseline', 'new/known.json', '--update-baseline').status).toBe(0);
  expect(check('--baseline', 'new/known.json').status).toBe(0);
  expect(existsSync(path(`src/${FILE}`))).toBe(false);
});

test.each([
  ['as released', VERSION_1],
  ['with a byte-order mark and CRLF', `\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`],
  ['laid out by a formatter', JSON.stringify(JSON.parse(VERSION_1), undefined, 4)],
])('reads version 1 %s, and does not rewrite it for nothing', (_, text) => {
  const { check, path } = app({ 'src/depot.ts': DEPOT, [FILE]: text });
  expect(check('--max-warnings', '0')).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('no longer'),
  });
  check('--update-baseline');
  expect(readFileSync(path(FILE), 'utf8')).toBe(text);
});

test("an update keeps the line ends, and other commands' entries", () => {
  const { stored } = adopted({
    'src/depot.ts': source(keyless('Depot')),
    [FILE]: VERSION_1.replaceAll('\n', '\r\n'),
  });
  expect(stored()).toBe(VERSION_1.replace(/.*nullability.*\n/, '').replaceAll('\n', '\r\n'));
});

test.each([
  [VERSION_1.replace('1', '2'), /of version 2, and this ORM Lens reads version 1/],
  [VERSION_1.replace('    ["db"', '<<<<<<< HEAD\n$&'), /json:6:1: not valid JSON/],
  ['{ "version": 1, "findings": [["check"]] }', /must be a list of/],
])('refuses a baseline that it cannot read, and leaves it as it is', (text, cause) => {
  const { check, path } = app({ 'src/depot.ts': DEPOT, [FILE]: text });
  expect(check('--update-baseline')).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  expect(readFileSync(path(FILE), 'utf8')).toBe(text);
});
