const assert = require('node:assert/strict');
const { setTimeout: pause } = require('node:timers/promises');
const { commands, languages, Range, Selection, Uri, window, workspace, WorkspaceEdit } = require('vscode');

const PATIENCE = 60_000;
const execute = commands.executeCommand;
const uriOf = (file) => Uri.joinPath(workspace.workspaceFolders[0].uri, file);

/** Repeats `check` until it throws no more, and gives its result. */
async function eventually(check) {
  const end = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
      await pause(100);
    }
  }
}

/** Opens a file with the cursor at the `¦` in `marked`, which is a piece of its text. */
async function cursorAt(file, marked) {
  const editor = await window.showTextDocument(uriOf(file), { preview: false });
  const position = editor.document.positionAt(
    offsetOf(editor.document, marked.replace('¦', '')) + marked.indexOf('¦'),
  );
  editor.selection = new Selection(position, position);
  return [editor.document.uri, position];
}

/** Changes a file in the editor, and does not save it. */
async function replace(file, before, after) {
  const { document } = await window.showTextDocument(uriOf(file), { preview: false });
  const start = offsetOf(document, before);
  const edit = new WorkspaceEdit();
  edit.replace(
    document.uri,
    new Range(document.positionAt(start), document.positionAt(start + before.length)),
    after,
  );
  assert.ok(await workspace.applyEdit(edit));
}

function offsetOf(document, text) {
  assert.ok(document.getText().includes(text), `${document.fileName} does not hold ${text}`);
  return document.getText().indexOf(text);
}

async function textOf(file, range) {
  return (await workspace.openTextDocument(typeof file === 'string' ? uriOf(file) : file)).getText(range);
}

/** Such as `src/depot.ts drivers`. */
async function describePlace(uri, range) {
  return `${workspace.asRelativePath(uri, false)} ${await textOf(uri, range)}`;
}

/** Ours, without advice. */
function findingsIn(file) {
  return languages
    .getDiagnostics(uriOf(file))
    .filter(({ source, severity }) => source === 'ormlens' && severity < 2);
}

function expectRules(file, rules) {
  return eventually(() =>
    assert.deepEqual(
      findingsIn(file).map(({ code }) => code.value),
      rules,
    ),
  );
}

/** Runs the code action at a cursor whose title matches. */
async function applyAction([uri, position], title, kind) {
  const action = await eventually(async () => {
    const actions = await execute(
      'vscode.executeCodeActionProvider',
      uri,
      new Range(position, position),
      kind,
      20,
    );
    const found = actions.find((each) => title.test(each.title));
    assert.ok(found?.edit, `${title} is not among: ${actions.map((each) => each.title).join('; ')}`);
    return found;
  });
  assert.ok(await workspace.applyEdit(action.edit));
}

/** Drops unsaved changes and closes every editor. */
async function reset() {
  for (const document of workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await window.showTextDocument(document);
    await execute('workbench.action.files.revert');
  }
  await execute('workbench.action.closeAllEditors');
}

const write = (file, text) => workspace.fs.writeFile(uriOf(file), Buffer.from(text));
const remove = (file) => workspace.fs.delete(uriOf(file), { recursive: true });
const tabs = () => window.tabGroups.all.flatMap((group) => group.tabs);

module.exports = {
  applyAction,
  cursorAt,
  describePlace,
  eventually,
  execute,
  expectRules,
  findingsIn,
  remove,
  replace,
  reset,
  tabs,
  textOf,
  uriOf,
  write,
};
