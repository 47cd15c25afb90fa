import { renameSync, rmSync } from 'node:fs';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { ErrorCodes, ResponseError, WatchKind } from 'vscode-languageserver';
import { DEPENDENCIES } from '../support/project';
import { openEditor } from './editor';
import { filesOf, MISSPELT, typeorm } from './entities';

const FAULT = (folder) => `${folder}/depot.ts: inverse-missing`;
const faultyIn = (folder) => ({
  [`${folder}/depot.ts`]: MISSPELT.replace(/[«»]/g, ''),
  [`${folder}/haul.ts`]: typeorm.haul(),
});
const manifest = (name, more) => ({ name, dependencies: { ...DEPENDENCIES.typeorm, ...more } });
const faults = (editor) => editor.problems().filter((problem) => problem.endsWith('inverse-missing'));

function writeAll(editor, files) {
  for (const [name, content] of Object.entries(files)) editor.write(name, content);
  return Object.keys(files);
}

test('files and folders that are created, renamed and deleted are followed', async () => {
  const editor = await openEditor({});
  await editor.changed(...writeAll(editor, faultyIn('src')));
  expect(faults(editor)).toEqual([FAULT('src')]);
  renameSync(`${editor.root}/src`, `${editor.root}/lib.v2`);
  await editor.changed('src', 'lib.v2');
  expect(faults(editor)).toEqual([FAULT('lib.v2')]);
  rmSync(`${editor.root}/lib.v2`, { recursive: true });
  await editor.changed('lib.v2');
  expect(editor.problems()).toEqual([]);
  expect(editor.status.entities).toBe(0);
});

test('a branch switch is one round, and unsaved text outlasts it', async () => {
  const editor = await openEditor(filesOf(typeorm));
  await editor.type('src/depot.ts', MISSPELT);
  const many = Object.assign({}, ...Array.from({ length: 120 }, (_, index) => faultyIn(`app${index}`)));
  editor.received.length = 0;
  await editor.changed(...writeAll(editor, many), 'src/depot.ts');
  expect(editor.sent('ormlens/status')).toHaveLength(1);
  expect(faults(editor)).toHaveLength(121);
});

test('.gitignore, tsconfig and package.json are read again when they change', async () => {
  const aliased = MISSPELT.replace(`'./haul'`, `'~/haul'`);
  const editor = await openEditor({
    ...filesOf(typeorm),
    'src/depot.ts': aliased,
    'base.json': { compilerOptions: {} },
  });
  const change = (files) => editor.changed(...writeAll(editor, files));
  await change({ 'tsconfig.json': { extends: './base.json' } });
  expect(faults(editor)).toEqual([]);
  await change({ 'base.json': { compilerOptions: { paths: { '~/*': ['./src/*'] } } } });
  expect(faults(editor)).toEqual([FAULT('src')]);
  await change({ '.gitignore': 'src' });
  expect(faults(editor)).toEqual([]);
  await change({
    '.gitignore': '',
    'src/depot.ts': typeorm.depot().replace('{ Column', '{ EntityRepository, Column'),
  });
  const removed = () =>
    editor.diagnostics('src/depot.ts', { all: true }).find(({ code }) => code === 'deprecated-api');
  expect(removed().severity).toBe(1);
  await change({ 'package.json': { name: 'app', dependencies: DEPENDENCIES['typeorm-0.3'] } });
  expect(removed()?.severity).not.toBe(1);
});

test('folders come and go, and a nested one reports nothing twice', async () => {
  const editor = await openEditor(
    {
      'a/package.json': manifest('a'),
      ...faultyIn('a/src'),
      'b/package.json': manifest('b'),
      ...faultyIn('b/src'),
    },
    { folders: ['a', 'a/src'] },
  );
  const folder = (name) => ({ name, uri: editor.uri(name) });
  const change = (event) => editor.notify('workspace/didChangeWorkspaceFolders', { event });
  expect(faults(editor)).toEqual([FAULT('a/src')]);
  expect(editor.status.entities).toBe(2);
  await change({ added: [folder('b'), folder('gone')], removed: [] });
  expect(faults(editor)).toEqual([FAULT('a/src'), FAULT('b/src')]);
  await change({ added: [], removed: [folder('a'), folder('a/src')] });
  expect(faults(editor)).toEqual([FAULT('b/src')]);
});

test("a monorepo's package resolves into its siblings, is watched from the top, and reports only itself", async () => {
  const editor = await openEditor(
    {
      'package.json': { name: 'all', workspaces: ['packages/*'] },
      'packages/app/package.json': manifest('app', { hauls: '*' }),
      'packages/app/depot.ts': MISSPELT.replace(`'./haul'`, `'hauls'`),
      'packages/hauls/package.json': manifest('hauls'),
      'packages/hauls/index.ts': typeorm.haul(''),
      ...faultyIn('packages/hauls/more'),
    },
    { folders: ['packages/app'] },
  );
  expect(faults(editor)).toEqual([FAULT('packages/app')]);
  const [{ registerOptions }] = editor.sent('client/registerCapability')[0].registrations;
  const bases = registerOptions.watchers.flatMap(({ globPattern }) => globPattern.baseUri ?? []);
  expect(new Set(bases)).toEqual(new Set([editor.uri('').slice(0, -1)]));
});

test('with no folder open, an open file brings its project, which the server watches', async () => {
  const editor = await openEditor(faultyIn('src'), { folders: null });
  expect(editor.problems()).toEqual([]);
  await editor.type('src/haul.ts');
  expect(faults(editor)).toEqual([FAULT('src')]);
  writeAll(editor, faultyIn('more'));
  await editor.until(() => faults(editor).includes(FAULT('more')));
  await editor.close('src/haul.ts');
  expect(editor.problems()).toEqual([]);
});

test('for a client that cannot watch the disk, the server does', async () => {
  const editor = await openEditor(filesOf(typeorm), { capabilities: {} });
  const expectFaults = (...folders) =>
    editor.until(() => faults(editor).join() === folders.map(FAULT).join());
  writeAll(editor, faultyIn('src'));
  await expectFaults('src');
  writeAll(editor, faultyIn('new/deep'));
  await expectFaults('new/deep', 'src');
  writeAll(editor, filesOf(typeorm, 'new/deep'));
  await expectFaults('src');
  editor.write('ormlens.config.json', { ignore: ['src/**'] });
  await expectFaults();
  expect(editor.sent('client/registerCapability')).toEqual([]);
});

const PLAIN_GLOBS = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };

test.each([
  ['Helix', { clientInfo: { name: 'helix' } }],
  [
    'a client that refuses watchers',
    { answers: { 'client/registerCapability': new ResponseError(ErrorCodes.InternalError, 'No.') } },
  ],
  ['a client whose globs do not reach the monorepo', { capabilities: PLAIN_GLOBS, folders: ['app'] }],
])('the server watches the disk for %s', async (_, options) => {
  const editor = await openEditor(
    {
      'package.json': { name: 'all', workspaces: ['app', 'hauls'] },
      'app/package.json': manifest('app', { hauls: '*' }),
      'app/depot.ts': typeorm.depot().replace(`'./haul'`, `'hauls'`),
      'hauls/package.json': manifest('hauls'),
      'hauls/index.ts': typeorm.haul().replace(`'./depot'`, `'../app/depot'`),
    },
    options,
  );
  // Once this is answered, the server has had the answer to its registration.
  await editor.request('ormlens/diagram', {});
  expect(faults(editor)).toEqual([]);
  editor.write('hauls/index.ts', typeorm.haul(''));
  await editor.until(() => faults(editor).length > 0);
  expect(faults(editor)).toEqual([FAULT('app')]);
});

test('the globs match each kind of file that is read, with no wildcard within braces', async () => {
  const editor = await openEditor({}, { capabilities: PLAIN_GLOBS });
  const [{ registerOptions }] = editor.sent('client/registerCapability')[0].registrations;
  const globs = registerOptions.watchers.flatMap(({ kind, globPattern }) =>
    kind & WatchKind.Change ? globPattern : [],
  );
  const read = ['a.ts', 'b/a.tsx', 'a.mts', 'a.cts', 'b/base.json', '.gitignore', 'pnpm-workspace.yaml'];
  const isWatched = picomatch(globs);
  expect([...read, 'a.log'].filter((file) => isWatched(file))).toEqual(read);
  expect(globs.join()).not.toMatch(/\{[^}]*\*/);
});
