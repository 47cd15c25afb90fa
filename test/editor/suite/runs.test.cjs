const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { before, describe, it } = require('mocha');
const { DiagnosticSeverity, tasks, window, workspace } = require('vscode');
const { cursorAt, eventually, execute, findingsIn, remove, replace, uriOf, write } = require('./support.cjs');

const LOOP = 'await depot.departures';

async function exitCodeOf(start) {
  const ended = new Promise((resolve) => tasks.onDidEndTaskProcess(resolve));
  await start();
  return (await ended).exitCode;
}

/** The lens above the line that holds `text`, once its title matches. */
function expectLens(file, text, title) {
  return eventually(async () => {
    const document = await workspace.openTextDocument(uriOf(file));
    const lenses = await execute('vscode.executeCodeLensProvider', document.uri, 20);
    const lens = lenses.find(({ range }) => document.lineAt(range.start).text.includes(text));
    assert.match(lens?.command.title ?? `no lens at ${text}`, title);
    return lens;
  });
}

describe('a collected run', () => {
  // An N+1 is an error, which the task's exit code tells.
  before(async () => assert.equal(await exitCodeOf(() => execute('ormlens.runTests')), 1));

  it('gives lenses on the query, the relation and the test', async () => {
    await expectLens('src/timetable.ts', LOOP, /^20 queries in 1 test · N\+1 on Depot\.departures/);
    await expectLens('src/depot.ts', '@OneToMany(() => Haul', /20 lazy loads/);
    await expectLens('test/timetable.test.ts', 'lists every depot', /^21 queries/);
  });

  it("makes the loop's finding an error, with the count", () =>
    eventually(() => {
      const [{ severity, message }] = findingsIn('src/timetable.ts');
      assert.equal(severity, DiagnosticSeverity.Error);
      assert.match(message, /measured 20 queries/);
    }));

  it('marks the N+1 in the Mermaid diagram', () => {
    const options = { cwd: uriOf('.').fsPath, encoding: 'utf8' };
    const mermaid = execFileSync('node', [require.resolve('../../../dist/cli.js'), 'diagram'], options);
    assert.match(mermaid, /Depot\.departures ⚠ n-plus-one/);
  });

  it('opens the queries of a lens, with links to their call sites', async () => {
    const { command } = await expectLens('src/timetable.ts', LOOP, /N\+1/);
    const [uri, { line }] = await cursorAt('src/timetable.ts', `¦${LOOP}`);
    await execute(command.command, ...command.arguments);
    const { document } = window.activeTextEditor;
    assert.equal(document.languageId, 'ormlens-queries');
    assert.match(document.getText(), /^-- ▸ [^]*^SELECT[^]*^FROM/m);
    const [{ target }] = await execute('vscode.executeLinkProvider', document.uri);
    assert.equal(target.path, uri.path);
    assert.match(target.fragment, new RegExp(`^L${line + 1},`));
  });

  it('keeps lenses with their code, and marks them stale when it changes', async () => {
    await replace('src/timetable.ts', 'export', '// One.\n// Two.\nexport');
    await expectLens('src/timetable.ts', LOOP, /^(?!.*stale)20 queries/);
    await replace('src/timetable.ts', 'const hauls =', 'const hauls: unknown[] =');
    await expectLens('src/timetable.ts', LOOP, /stale/);
  });

  it('gives no lenses when the setting says so', async () => {
    await expectLens('src/timetable.ts', LOOP, /queries/);
    await workspace.getConfiguration('ormlens').update('codeLens', false);
    await expectLens('src/timetable.ts', LOOP, /^no lens/);
    await workspace.getConfiguration('ormlens').update('codeLens', undefined);
  });

  it('runs a task of tasks.json, with its variables', async () => {
    await write(
      'tools/package.json',
      JSON.stringify({ scripts: { check: 'node -e "process.exit(+process.env.CODE)"' } }),
    );
    const written = {
      label: 'Mine',
      type: 'ormlens',
      script: 'check',
      path: 'tools',
      options: { env: { CODE: '5' } },
    };
    await write('.vscode/tasks.json', JSON.stringify({ version: '2.0.0', tasks: [written] }));
    await eventually(async () => assert.ok((await tasks.fetchTasks()).some(({ name }) => name === 'Mine')));
    assert.equal(await exitCodeOf(() => execute('workbench.action.tasks.runTask', 'Mine')), 5);
    await remove('tools');
  });

  it('passes the names of scripts and folders as they are', async () => {
    const [folder, script] = ['my tools & more', 'test:a b; exit 3'];
    await write(`${folder}/package.json`, JSON.stringify({ scripts: { [script]: 'exit 7' } }));
    const task = await eventually(async () => {
      const found = (await tasks.fetchTasks({ type: 'ormlens' })).find(
        ({ definition }) => definition.path === folder,
      );
      assert.equal(found?.definition.script, script);
      return found;
    });
    assert.equal(await exitCodeOf(() => tasks.executeTask(task)), 7);
    await remove(folder);
  });
});
