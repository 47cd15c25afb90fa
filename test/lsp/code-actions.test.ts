import { expect, test } from 'vitest';
import { openEditor } from './editor';
import { filesOf, mikroOrm, MISSPELT, sequelize, typeorm } from './entities';

const [DEPOT, HAUL] = ['src/depot.ts', 'src/haul.ts'];

function actionsAt(editor, name, only) {
  const { textDocument, position } = editor.at(name);
  const range = { start: position, end: position };
  return editor.request('textDocument/codeAction', {
    textDocument,
    range,
    context: { diagnostics: [], only },
  });
}

test('a quick-fix mends its diagnostic', async () => {
  const editor = await openEditor({ ...filesOf(typeorm), [DEPOT]: MISSPELT });
  const [fix] = await actionsAt(editor, DEPOT);
  expect(fix).toMatchObject({
    title: 'Point the inverse at Haul.origin',
    kind: 'quickfix',
    isPreferred: true,
    diagnostics: editor.diagnostics(DEPOT),
  });
  await editor.apply(fix.edit);
  expect(editor.text(DEPOT)).toBe(typeorm.depot());
  expect(editor.problems()).toEqual([]);
});

test('a line is silenced by a comment, in unsaved text with its own line ends', async () => {
  const editor = await openEditor(filesOf(typeorm));
  await editor.type(DEPOT, `\n\n${MISSPELT}`.replaceAll('\n', '\r\n'));
  const actions = await actionsAt(editor, DEPOT, ['quickfix']);
  expect(actions.at(-1).title).toBe('Silence inverse-missing on this line');
  await editor.apply(actions.at(-1).edit);
  expect(editor.text(DEPOT)).toContain(';\r\n  // ormlens-disable-next-line inverse-missing\r\n  @OneToMany');
  expect(editor.diagnostics(DEPOT)).toEqual([]);
});

test('a selection of whole lines does not reach into the next', async () => {
  const editor = await openEditor({ ...filesOf(typeorm), [DEPOT]: MISSPELT });
  const { textDocument, position } = editor.at(DEPOT);
  const titlesFor = async (from, to) => {
    const [start, end] = [from, to].map((below) => ({ line: position.line + below, character: 0 }));
    const params = { textDocument, range: { start, end }, context: { diagnostics: [] } };
    return (await editor.request('textDocument/codeAction', params)).map(({ title }) => title);
  };
  expect(await titlesFor(-1, 0)).toEqual([]);
  expect(await titlesFor(0, 0)).toContain('Point the inverse at Haul.origin');
  expect(await titlesFor(0, 1)).toContain('Point the inverse at Haul.origin');
});

test('fix-all is offered only when asked for, and applies only the safe fixes', async () => {
  const depot = mikroOrm.depot(
    `@OneToMany(() => Haul, 'origin') ¦departures!: Collection<Haul>;`,
    `@Index({ properties: ['nme'] })\n`,
  );
  const editor = await openEditor({ ...filesOf(mikroOrm), [DEPOT]: depot }, { orm: 'mikro-orm' });
  expect(editor.problems()).toEqual([`${DEPOT}: collection-uninitialized`, `${DEPOT}: unknown-field`]);
  expect(new Set((await actionsAt(editor, DEPOT)).map(({ kind }) => kind))).toEqual(new Set(['quickfix']));
  const actions = await actionsAt(editor, DEPOT, ['source.fixAll']);
  expect(actions).toMatchObject([{ kind: 'source.fixAll.ormlens' }]);
  await editor.apply(actions[0].edit);
  expect(editor.problems()).toEqual([`${DEPOT}: unknown-field`]);
  expect(await actionsAt(editor, DEPOT, ['source.fixAll.ormlens'])).toEqual([]);
});

test.each([
  ['typeorm', typeorm, '@ManyToOne(() => Depot, { nullable: false }) ¦origin!: Depot;'],
  ['mikro-orm', mikroOrm, '@ManyToOne(() => Depot) ¦origin!: Depot;'],
  ['sequelize', sequelize, '@BelongsTo(() => Depot) declare ¦origin: Depot;'],
])('%s: a refactoring gives a one-way relation its inverse', async (orm, { depot, haul }, relation) => {
  const editor = await openEditor({ [DEPOT]: depot(''), [HAUL]: haul(relation) }, { orm });
  const actions = await actionsAt(editor, HAUL, ['refactor']);
  expect(actions).toMatchObject([{ title: 'Add the inverse side to Depot', kind: 'refactor.rewrite' }]);
  await editor.apply(actions[0].edit);
  expect(editor.problems()).toEqual([]);
  const { range } = await editor.request('ormlens/otherSide', editor.at(HAUL));
  expect(editor.document(DEPOT).getText(range)).toBe('hauls');
  expect(await actionsAt(editor, HAUL, ['refactor'])).toEqual([]);
});

test('a client that can apply no edit is offered no fix', async () => {
  const editor = await openEditor({ ...filesOf(typeorm), [DEPOT]: MISSPELT }, { capabilities: {} });
  expect(await actionsAt(editor, DEPOT)).toEqual([]);
});

test('a client that knows only commands gets a fix as one', async () => {
  const capabilities = { workspace: { applyEdit: true } };
  const editor = await openEditor({ ...filesOf(typeorm), [DEPOT]: MISSPELT }, { capabilities });
  const [{ title, ...command }] = await actionsAt(editor, DEPOT);
  expect(title).toContain('Haul.origin');
  expect(editor.capabilities.executeCommandProvider.commands).toContain(command.command);
  await editor.request('workspace/executeCommand', command);
  await editor.apply(editor.sent('workspace/applyEdit')[0].edit);
  expect(editor.problems()).toEqual([]);

  editor.answers['workspace/applyEdit'] = { applied: false, failureReason: 'read-only' };
  await expect(editor.request('workspace/executeCommand', command)).rejects.toThrow(
    'refused the edit: read-only',
  );
});
