import { expect, test } from 'vitest';
import { ormlens } from '../support/cli';
import { openEditor } from './editor';
import { filesOf, MISSPELT, typeorm } from './entities';

const FAULTY = { ...filesOf(typeorm), 'src/depot.ts': MISSPELT };

test('closed files get the findings of the command line', async () => {
  const editor = await openEditor(FAULTY);
  const shown = Object.keys(FAULTY).flatMap((file) =>
    editor.diagnostics(file, { all: true }).map(({ code, message, range: { start } }) => ({
      file,
      rule: code,
      message,
      line: start.line + 1,
      column: start.character + 1,
    })),
  );
  expect(ormlens(['check', '--format', 'json'], { cwd: editor.root }).json.findings).toMatchObject(shown);
  expect(editor.status).toMatchObject({ entities: 2, errors: 1 });
});

test("a diagnostic relates the other side, and links its rule's page", async () => {
  const editor = await openEditor(FAULTY);
  const [diagnostic] = editor.diagnostics('src/depot.ts');
  expect(diagnostic).toMatchObject({
    source: 'ormlens',
    code: 'inverse-missing',
    severity: 1,
    range: editor.marked('src/depot.ts')[0].range,
    relatedInformation: [{ location: { uri: editor.uri('src/haul.ts') } }],
  });
  expect(diagnostic.codeDescription.href).toBe(
    new URL('../../docs/rules/inverse-missing.md', import.meta.url).href,
  );
});

test("unsaved text on one side updates the other side's file, until it is closed", async () => {
  const editor = await openEditor(filesOf(typeorm));
  expect(editor.problems()).toEqual([]);
  await editor.type('src/haul.ts', typeorm.haul().replace('origin!', 'source!'));
  expect(editor.problems()).toContain('src/depot.ts: inverse-missing');
  await editor.close('src/haul.ts');
  expect(editor.problems()).toEqual([]);
});

test("an edit to a callee updates its callers' files, open or not", async () => {
  const finderOf = (result) => `import type { Repository } from 'typeorm';
import { Depot } from './depot';
export const findDepot = async (depots: Repository<Depot>, id: number) => ${result};
`;
  const editor = await openEditor({
    ...filesOf(typeorm),
    'src/finder.ts': finderOf('({ id, departures: [] })'),
    'src/report.ts': `import { findDepot } from './finder';
export async function report(depots, ids: number[]) {
  let count = 0;
  for (const id of ids) count += (await findDepot(depots, id)).departures.length;
  return count;
}`,
  });
  const problemsAfter = async (result) => {
    await editor.type('src/finder.ts', finderOf(result));
    return editor.problems().sort();
  };
  expect(editor.problems()).toEqual([]);
  expect(await problemsAfter('depots.findOneOrFail({ where: { id } })')).toEqual([
    'src/report.ts: collection-not-loaded',
    'src/report.ts: query-in-loop',
  ]);
  expect(
    await problemsAfter('depots.findOneOrFail({ where: { id }, relations: { departures: true } })'),
  ).toEqual(['src/report.ts: query-in-loop']);
  expect(editor.diagnostics('src/report.ts')[0].relatedInformation.at(-1)).toMatchObject({
    location: { uri: editor.uri('src/finder.ts') },
    message: 'The query runs here',
  });
  await editor.close('src/finder.ts');
  expect(editor.problems()).toEqual([]);
});

test('the edited file is published with its version, and another only if its diagnostics changed', async () => {
  const editor = await openEditor({ ...FAULTY, ...filesOf(typeorm, 'other'), 'other/depot.ts': MISSPELT });
  await editor.type('src/haul.ts');
  const publishedBy = async (text) => {
    editor.received.length = 0;
    await editor.type('src/haul.ts', text);
    return editor
      .sent('textDocument/publishDiagnostics')
      .map(({ uri, version }) => [editor.nameOf(uri), version]);
  };
  expect(await publishedBy(`${typeorm.haul()}// more\n`)).toEqual([['src/haul.ts', 2]]);
  expect(await publishedBy(typeorm.haul().replace('origin!', 'orign!'))).toEqual([
    ['src/haul.ts', 3],
    ['src/depot.ts', undefined],
  ]);
});

test('what half-typed code causes elsewhere is held back until it parses', async () => {
  const editor = await openEditor({ ...filesOf(typeorm), 'src/notes.ts': '' });
  const renamed = typeorm.haul().replace('origin!', 'source!');
  await editor.type('src/haul.ts', `${renamed}\nconst unfinished = (`);
  expect(editor.diagnostics('src/depot.ts')).toEqual([]);
  await editor.type('src/notes.ts', '// An edit elsewhere does not let it through.');
  expect(editor.diagnostics('src/depot.ts')).toEqual([]);
  await editor.type('src/haul.ts', renamed);
  expect(editor.problems()).toContain('src/depot.ts: inverse-missing');
});

test('a file that is saved and closed half typed gives what it gives on the command line', async () => {
  const editor = await openEditor(filesOf(typeorm));
  const broken = `${typeorm.haul().replace('origin!', 'source!')}\nconst unfinished = (`;
  await editor.type('src/haul.ts', broken);
  editor.write('src/haul.ts', broken);
  await editor.changed('src/haul.ts');
  expect(editor.diagnostics('src/depot.ts')).toEqual([]);
  await editor.close('src/haul.ts');
  expect(editor.problems()).toContain('src/depot.ts: inverse-missing');
});

test('a half-typed file leaves earlier findings standing, and other files free to gain their own', async () => {
  const editor = await openEditor({ ...FAULTY, ...filesOf(typeorm, 'other') });
  const before = editor.problems();
  await editor.type('src/haul.ts', `${typeorm.haul()}\nconst unfinished = (`);
  expect(editor.problems()).toEqual(before);
  await editor.type('other/depot.ts', MISSPELT);
  expect(editor.problems()).toContain('other/depot.ts: inverse-missing');
});

test('the config is read again when it changes, and a faulty one is marked at its fault', async () => {
  const editor = await openEditor(FAULTY);
  const configure = (text) => (
    editor.write('ormlens.config.json', text),
    editor.changed('ormlens.config.json')
  );
  await configure('{ "rules": { "inverse-missing": "off" } }');
  expect(editor.problems()).not.toContain('src/depot.ts: inverse-missing');

  await configure('{\n  "rules": { "inverse-mising": "off" }\n}');
  const [{ range, message }] = editor.diagnostics('ormlens.config.json');
  expect(editor.document('ormlens.config.json').getText(range)).toBe('"inverse-mising"');
  expect(message).toContain('Did you mean "inverse-missing"?');
  expect(editor.status.trouble).toContain('inverse-mising');
  expect(editor.problems()).toContain('src/depot.ts: inverse-missing');

  await configure('{\n\n  "rules": }');
  expect(editor.diagnostics('ormlens.config.json')).toMatchObject([{ range: { start: { line: 2 } } }]);
  await configure('{}');
  expect(editor.diagnostics('ormlens.config.json')).toEqual([]);
  expect(editor.status.trouble).toBeUndefined();
});

test('a baseline hides what it hides on the command line', async () => {
  const editor = await openEditor(FAULTY);
  ormlens(['check', '--update-baseline'], { cwd: editor.root });
  await editor.changed('ormlens.baseline.json');
  expect(editor.problems()).toEqual([]);

  editor.write('ormlens.baseline.json', { version: 99 });
  await editor.changed('ormlens.baseline.json');
  expect(editor.diagnostics('ormlens.baseline.json')[0].message).toContain('version 99');
  expect(editor.problems()).toContain('src/depot.ts: inverse-missing');
});

test("a project within the editor's folder has its own baseline", async () => {
  const editor = await openEditor({ ...FAULTY, 'src/package.json': { name: 'api' } });
  ormlens(['check', '--update-baseline'], { cwd: `${editor.root}/src` });
  await editor.changed('src/ormlens.baseline.json');
  expect(editor.problems()).toEqual([]);
});

test('info is hidden by a setting, whether the client pushes it or is asked', async () => {
  const editor = await openEditor({
    ...FAULTY,
    'ormlens.config.json': { rules: { 'inverse-missing': 'info' } },
  });
  const codes = () => editor.diagnostics('src/depot.ts', { all: true }).map(({ code }) => code);
  expect(codes()).toContain('inverse-missing');
  await editor.notify('workspace/didChangeConfiguration', { settings: { ormlens: { showInfo: false } } });
  expect(codes()).toEqual([]);
  editor.settings = { showInfo: true };
  await editor.notify('workspace/didChangeConfiguration', { settings: null });
  expect(codes()).toContain('inverse-missing');
});
