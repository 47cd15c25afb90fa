const assert = require('node:assert/strict');
const { describe, it } = require('mocha');
const { workspace } = require('vscode');
const { cursorAt, eventually, execute, replace, textOf } = require('./support.cjs');

/** Renames once the edit has all its places: TypeScript answers for fewer files while it loads the project. */
async function rename(cursor, newName, places) {
  const edit = await eventually(async () => {
    const found = await execute('vscode.executeDocumentRenameProvider', ...cursor, newName);
    const counts = found
      .entries()
      .map(([uri, edits]) => [workspace.asRelativePath(uri, false), edits.length]);
    assert.deepEqual(Object.fromEntries(counts), places);
    return found;
  });
  assert.ok(await workspace.applyEdit(edit));
}

describe('rename', () => {
  for (const [start, file, marked] of [
    ['its declaration', 'src/depot.ts', 'dri¦vers!'],
    ['a mapping string', 'src/driver.ts', "'dri¦vers'"],
    ['a query string', 'src/timetable.ts', "'depot.dri¦vers'"],
    ['an ordinary use', 'src/timetable.ts', 'depot.dri¦vers.length'],
  ]) {
    it(`changes a property's references and strings, from ${start}`, async () => {
      const cursor = await cursorAt(file, marked);
      await rename(cursor, 'crew', { 'src/depot.ts': 1, 'src/driver.ts': 1, 'src/timetable.ts': 2 });
      assert.match(await textOf('src/depot.ts'), / crew!: Driver/);
      assert.match(await textOf('src/driver.ts'), /'Depot', 'crew'/);
      assert.match(await textOf('src/timetable.ts'), /'depot\.crew'[^]*depot\.crew\.length/);
    });
  }

  it("changes an entity's string targets", async () => {
    const places = {
      'src/depot.ts': 1,
      'src/driver.ts': 3,
      'src/haul.ts': 5,
      'src/timetable.ts': 3,
      'test/timetable.test.ts': 3,
    };
    await rename(await cursorAt('src/depot.ts', 'class De¦pot'), 'Yard', places);
    assert.match(await textOf('src/driver.ts'), /'Yard', 'drivers'[^]*Relation<Yard>/);
  });

  it("leaves an import's alias to TypeScript", async () => {
    await replace('src/timetable.ts', '{ Depot }', '{ Depot, Depot as Hub }');
    await rename(await cursorAt('src/timetable.ts', 'as H¦ub'), 'Yard', { 'src/timetable.ts': 1 });
  });

  it('leaves an unmapped name to TypeScript', async () => {
    await rename(await cursorAt('src/timetable.ts', 'const li¦nes'), 'rows', { 'src/timetable.ts': 3 });
  });
});
