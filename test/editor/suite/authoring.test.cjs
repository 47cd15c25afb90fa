const assert = require('node:assert/strict');
const { describe, it } = require('mocha');
const { extensions, window } = require('vscode');
const grammarCases = require('../../grammars/cases.cjs');
const { markerFor } = require('../../grammars/tokenizer.cjs');
const { cursorAt, describePlace, eventually, execute, replace, tabs, textOf } = require('./support.cjs');

const atInverseString = () => cursorAt('src/driver.ts', "'dri¦vers'");

describe('authoring', () => {
  it('completes an inverse side, the fitting one first', async () => {
    await replace('src/driver.ts', "'drivers'", "''");
    const cursor = await cursorAt('src/driver.ts', "'Depot', '¦'");
    await eventually(async () => {
      const { items } = await execute('vscode.executeCompletionItemProvider', ...cursor);
      assert.equal(items[0].label.label ?? items[0].label, 'drivers');
    });
  });

  it('tells in a hover which side holds the key', async () => {
    const cursor = await cursorAt('src/depot.ts', 'dri¦vers!');
    await eventually(async () => {
      const hovers = await execute('vscode.executeHoverProvider', ...cursor);
      assert.match(
        hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join('\n'),
        /Driver\\?\.home[^]*homeId/,
      );
    });
  });

  it('goes from a string to its definition', async () => {
    const cursor = await atInverseString();
    await eventually(async () => {
      const [{ targetUri, targetSelectionRange }] = await execute(
        'vscode.executeDefinitionProvider',
        ...cursor,
      );
      assert.equal(await describePlace(targetUri, targetSelectionRange), 'src/depot.ts drivers');
    });
  });

  it('finds references in strings', async () => {
    const cursor = await cursorAt('src/depot.ts', 'dri¦vers!');
    await eventually(async () => {
      const found = await execute('vscode.executeReferenceProvider', ...cursor);
      const places = await Promise.all(found.map(({ uri, range }) => describePlace(uri, range)));
      assert.deepEqual(places.sort(), [
        'src/depot.ts drivers',
        'src/driver.ts drivers',
        'src/timetable.ts drivers',
        'src/timetable.ts drivers',
      ]);
    });
  });

  it('goes to the other side of a relation', async () => {
    await cursorAt('src/depot.ts', 'dri¦vers!');
    await execute('ormlens.goToOtherSide');
    const { document, selection } = window.activeTextEditor;
    assert.equal(await describePlace(document.uri, selection), 'src/driver.ts home');
  });

  it('inserts a snippet', async () => {
    await cursorAt('src/truck.ts', 'plate!: string;¦');
    await execute('editor.action.insertSnippet', {
      langId: 'typescript',
      name: 'TypeORM: self-referencing tree',
    });
    assert.match(
      await textOf('src/truck.ts'),
      /node\.children[^]*node\.parent\)\n {2}children!: Category\[\];/,
    );
  });

  it("highlights within VS Code's own TypeScript grammar", async () => {
    const { extensionPath } = extensions.getExtension('vscode.typescript');
    const mark = markerFor(require(`${extensionPath}/syntaxes/TypeScript.tmLanguage.json`));
    assert.deepEqual(
      await Promise.all(grammarCases.map(mark)),
      grammarCases.map(({ marked }) => marked),
    );
  });

  it('opens one diagram, however often it is asked for', async () => {
    await execute('ormlens.showDiagram');
    await execute('ormlens.showDiagram');
    await eventually(() =>
      assert.deepEqual(
        tabs().map(({ label }) => label),
        ['Entity diagram'],
      ),
    );
  });
});
