import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import writeFileAtomic from 'write-file-atomic';
import { createRun } from '../../server/src/test-runs/run-store';
import { storeRun } from '../test-runs/stored-run';
import { ormlens } from '../support/cli';
import { openEditor } from './editor';
import { typeorm } from './entities';

const [REPORT, TESTS, DEPOT] = ['src/report.ts', 'test/app.test.ts', 'src/depot.ts'];
const FILES = {
  [DEPOT]: typeorm.depot(`@OneToMany(() => Haul, 'origin')\n  ¦departures!: Promise<Haul[]>;`),
  'src/haul.ts': typeorm.haul(),
  [REPORT]: `import type { Repository } from 'typeorm';
import { Depot } from './depot';

export async function report(depots: Repository<Depot>, count) {
  const all = await depots.find();
  for (const depot of all) {
    await depot.¦departures;
    await count(depot);
  }
}
`,
  [TESTS]: `describe('report', () => {
  it('lists (all) depots', async () => {
    await report();
  });
  it.each([1, 2])('pages by %i', async () => {});
  it.skip('was not run', () => {});
});
`,
};

const lineOf = (file, code) => FILES[file].slice(0, FILES[file].indexOf(code)).split('\n').length;
const site = (file, code) => `${file}:${lineOf(file, code)}`;
const [FIND, LOAD, COUNT] = ['depots.find', 'await depot.', 'await count'];

function queries(times = 21) {
  const [caller, test] = [site(TESTS, 'await report'), 'report lists (all) depots'];
  return [
    {
      at: [site(REPORT, FIND), caller],
      sql: 'SELECT "id", "name" FROM depot',
      entity: 'Depot',
      rows: times,
      test,
    },
    { at: [site(REPORT, LOAD), caller], relation: 'Depot.departures', times, test },
    ...[1, 2].map((page) => ({
      at: site(REPORT, FIND),
      sql: 'SELECT 1 FROM depot',
      test: `report pages by ${page}`,
    })),
  ];
}
const counting = {
  at: site(REPORT, COUNT),
  sql: 'SELECT count(*) FROM haul WHERE id = $1',
  times: 5,
  test: 'counts',
};

/** No watcher tells the server of the run, as none may in an editor. */
async function finish(editor, all) {
  const { summary } = await storeRun(editor.root, all);
  await editor.until(() => editor.status.queries === summary.queries);
}

async function openAfterRun(all = queries(), options) {
  const editor = await openEditor(FILES, options);
  await finish(editor, all);
  return editor;
}

const rawLenses = (editor, name) =>
  editor.request('textDocument/codeLens', { textDocument: { uri: editor.uri(name) } });

/** Each lens as its line's code and its title. */
async function lenses(editor, name) {
  const lines = editor.text(name).split('\n');
  return (await rawLenses(editor, name)).map(({ range, command }) => [
    lines[range.start.line].trim(),
    command.title,
  ]);
}

test('lenses on lines, relations and tests are refreshed when a run ends', async () => {
  const editor = await openEditor(FILES);
  expect(await lenses(editor, REPORT)).toEqual([]);
  await finish(editor, queries(4));
  await finish(editor, queries());
  expect(editor.sent('workspace/codeLens/refresh')).toHaveLength(2);
  expect(await lenses(editor, REPORT)).toEqual([
    ['const all = await depots.find();', '3 queries in 3 tests'],
    ['await depot.departures;', '21 queries in 1 test · N+1 on Depot.departures'],
  ]);
  expect(await lenses(editor, DEPOT)).toEqual([
    [`@OneToMany(() => Haul, 'origin')`, '21 lazy loads in 1 test · N+1'],
  ]);
  expect(await lenses(editor, TESTS)).toEqual([
    [`it('lists (all) depots', async () => {`, '22 queries · 17 more than the previous run'],
    [`it.each([1, 2])('pages by %i', async () => {});`, '2 queries in 2 tests'],
  ]);
  const hover = await editor.request('textDocument/hover', editor.at(DEPOT));
  expect(hover.contents.value).toContain('Last test run: 21 lazy loads in 1 test');

  await editor.notify('workspace/didChangeConfiguration', { settings: { ormlens: { codeLens: false } } });
  expect(editor.sent('workspace/codeLens/refresh')).toHaveLength(3);
  expect(await lenses(editor, REPORT)).toEqual([]);
});

test("a run's finding is the command line's, follows its line, and goes stale or away with it", async () => {
  const editor = await openAfterRun([counting]);
  const found = () => editor.diagnostics(REPORT, { all: true }).filter(({ code }) => code === 'n-plus-one');
  const [{ line, column, endColumn, message }] = ormlens(['report', '--format', 'json'], { cwd: editor.root })
    .json.findings;
  const range = {
    start: { line: line - 1, character: column - 1 },
    end: { line: line - 1, character: endColumn - 1 },
  };
  expect(found()).toMatchObject([{ severity: 1, message, range }]);

  const moved = `// One.\n// Two.\n${FILES[REPORT].replace('¦', '')}`.replace(
    'await count(depot);',
    '  «await count(depot);»',
  );
  await editor.type(REPORT, moved);
  expect(found()).toMatchObject([{ severity: 1, message, range: editor.marked(REPORT)[0].range }]);
  expect(await lenses(editor, REPORT)).toEqual([['await count(depot);', '5 queries in 1 test · N+1']]);

  await editor.type(REPORT, moved.replace('count(depot)', 'count(depot.id)'));
  expect(found()).toMatchObject([
    { severity: 3, message: expect.stringMatching(/^Stale/), range: editor.marked(REPORT)[0].range },
  ]);
  expect(await lenses(editor, REPORT)).toEqual([
    ['await count(depot.id);', '5 queries in 1 test · N+1 · stale'],
  ]);

  await editor.type(REPORT, moved.replace(/.*«.*\n/, ''));
  expect(found()).toEqual([]);
  expect(await lenses(editor, REPORT)).toEqual([]);
});

test("a test's lens is stale once its own body changes", async () => {
  const editor = await openAfterRun();
  await editor.type(TESTS, `\n${FILES[TESTS].replace('    await report();\n', '')}`);
  expect((await lenses(editor, TESTS)).map(([, title]) => title)).toEqual([
    '22 queries · stale',
    '2 queries in 2 tests',
  ]);
});

test('a loop that the run caught too is one diagnostic with the count, mended or silenced as one', async () => {
  const editor = await openAfterRun();
  expect(editor.diagnostics(REPORT)).toMatchObject([
    { code: 'query-in-loop', severity: 1, message: expect.stringContaining('measured 21 queries here.') },
  ]);
  const [{ sides }] = (await editor.request('ormlens/diagram', {})).relations;
  expect(sides.find(({ name }) => name === 'Depot.departures').marks).toMatchObject([{ rule: 'n-plus-one' }]);

  const { textDocument, position } = editor.at(REPORT);
  const range = { start: position, end: position };
  const actions = await editor.request('textDocument/codeAction', {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  await editor.apply(actions.at(-1).edit);
  expect(editor.diagnostics(REPORT, { all: true })).toEqual([]);

  await editor.type(REPORT, FILES[REPORT].replace('find()', 'find({ relations: { departures: true } })'));
  expect(editor.diagnostics(REPORT, { all: true })).toMatchObject([
    { code: 'n-plus-one', severity: 3, message: expect.stringMatching(/^Stale/) },
  ]);
});

test('a change anywhere in a statement makes it stale, and one beside it does not', async () => {
  const text = FILES[REPORT].replace('count(depot)', 'count({\n      depot,\n    })');
  const editor = await openEditor({ ...FILES, [REPORT]: text });
  await finish(editor, [counting]);
  await editor.type(REPORT, text.replace('    await count', '    log();\n    await count'));
  expect(await lenses(editor, REPORT)).toEqual([['await count({', '5 queries in 1 test · N+1']]);
  await editor.type(REPORT, text.replace('depot,', 'depot,\n      cache: true,'));
  expect(await lenses(editor, REPORT)).toEqual([['await count({', '5 queries in 1 test · N+1 · stale']]);
});

test('a query in a chain over several lines is one diagnostic too', async () => {
  const text = FILES[REPORT].replace(
    'await depot.¦departures;',
    `await depots\n      .findOneBy({\n        id: depot.id });`,
  );
  const editor = await openEditor({ ...FILES, [REPORT]: text });
  await finish(editor, [{ ...counting, at: site(REPORT, LOAD) }]);
  expect(editor.diagnostics(REPORT)).toMatchObject([
    { code: 'query-in-loop', message: expect.stringContaining('5 queries') },
  ]);
});

test('a lens lists its queries, grouped and formatted, with links to where the calls are now', async () => {
  const editor = await openAfterRun(queries(), { initializationOptions: { showsQueries: true } });
  expect(editor.capabilities.executeCommandProvider.commands).toEqual([]);
  await editor.type(REPORT, `\n${FILES[REPORT]}`);
  const [{ command }] = await rawLenses(editor, TESTS);
  const { title, text, links } = await editor.request('ormlens/queries', command.arguments[0]);
  const [load, find] = [LOAD, FIND].map((code) => lineOf(REPORT, code) + 1);
  expect(title).toBe('report lists (all) depots');
  expect(text).toBe(`-- report lists (all) depots: 22 queries in 1 test

-- ▸ 21 queries in 1 test · 21 ms · 42 rows · Depot.departures · N+1
-- at src/report.ts:${load}
-- at ${site(TESTS, 'await report')}
SELECT
  *
FROM
  haul
WHERE
  depot = ?;

-- ▸ 1 query in 1 test · 1.0 ms · 21 rows
-- at src/report.ts:${find}
-- at ${site(TESTS, 'await report')}
SELECT
  "id",
  "name"
FROM
  depot;
`);
  const { start, end } = links[0].range;
  expect(text.split('\n')[start.line].slice(start.character, end.character)).toBe(`src/report.ts:${load}`);
  expect(links[0].target).toMatchObject({ uri: editor.uri(REPORT), range: { start: { line: load - 1 } } });
  expect(links).toHaveLength(4);
});

test('for other editors the server shows the listing, even of SQL that it cannot format', async () => {
  const editor = await openAfterRun([{ ...counting, sql: 'SELECT ( ¿ FROM' }]);
  const [{ command }] = await rawLenses(editor, REPORT);
  await editor.request('workspace/executeCommand', command);
  const [{ uri }] = editor.sent('window/showDocument');
  expect(readFileSync(fileURLToPath(uri), 'utf8')).toContain('\nSELECT ( ¿ FROM;\n');
  expect(editor.sent('window/showMessage')).toEqual([]);

  editor.answers['window/showDocument'] = { success: false };
  await editor.request('workspace/executeCommand', command);
  expect(editor.sent('window/showMessage')[0].message).toContain('.ormlens/queries.sql');
});

test('thresholds apply to the stored run, and a run that is removed or unreadable shows nothing', async () => {
  const editor = await openAfterRun([counting]);
  const isReported = () => editor.problems().includes(`${REPORT}: n-plus-one`);
  expect(isReported()).toBe(true);
  editor.write('ormlens.config.json', { thresholds: { nPlusOne: 6 } });
  await editor.changed('ormlens.config.json');
  await editor.until(() => !isReported());

  writeFileAtomic.sync(`${createRun(editor.root)}/run.json`, '{ "version": 99 }');
  await editor.until(() => editor.status.trouble?.includes('version 99'));
  expect(await lenses(editor, REPORT)).toEqual([]);

  rmSync(`${editor.root}/.ormlens`, { recursive: true });
  await editor.until(() => editor.status.trouble === undefined);
  editor.write('.ormlens/runs', 'A file where the folder should be.');
  await editor.until(() => editor.status.trouble?.includes('.ormlens'));
});

test("a package's run is found at the start, and so is the next one", async () => {
  const inPackage = Object.entries(FILES).map(([name, text]) => [`apps/api/${name}`, text]);
  const editor = await openEditor(
    { ...Object.fromEntries(inPackage), 'apps/api/package.json': { name: 'api' } },
    { initialize: false },
  );
  await storeRun(`${editor.root}/apps/api`, queries(4));
  await editor.request('initialize', { processId: null, rootUri: editor.uri(''), capabilities: {} });
  await editor.notify('initialized', {});
  await editor.until(() => editor.status.queries === 7);
  await storeRun(`${editor.root}/apps/api`, queries(2));
  await editor.until(() => editor.status.queries === 5);
  expect((await lenses(editor, `apps/api/${TESTS}`))[0][1]).toBe('3 queries · 2 fewer than the previous run');
});
