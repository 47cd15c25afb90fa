import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { URI } from 'vscode-uri';
import { unmark } from '../support/marks';
import { openEditor } from './editor';
import { filesOf, MISSPELT, typeorm } from './entities';

const ODD = {
  'mark/depot.ts': [MISSPELT, (text) => Buffer.from(`\uFEFF${text}`)],
  'utf16/depot.ts': [MISSPELT, (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  'legacy/depot.ts': [
    MISSPELT.replace('@OneToMany', '/* café */ @OneToMany'),
    (text) => Buffer.from(text, 'latin1'),
  ],
  'crlf/depot.ts': [MISSPELT.replaceAll('\n', '\r\n').replaceAll('  ', '\t')],
  'cr/depot.ts': [MISSPELT.replaceAll('\n', '\r')],
  'astral/depot.ts': [
    MISSPELT.replace('@OneToMany', '/* 🚚𝒳\u2028 */ @OneToMany').replace('name!', 'größe!'),
  ],
  'tsx/depot.tsx': [MISSPELT],
  'mts/depot.mts': [MISSPELT],
  'cts/depot.cts': [MISSPELT],
  'a b #1 100%25 (ü)/depot.ts': [MISSPELT],
};

test('odd files give the finding at its place, closed and open, and answer requests there', async () => {
  const files = Object.entries(ODD).flatMap(([name, [marked, encode = Buffer.from]]) => [
    [name, encode(unmark(marked).text)],
    [name.replace(/depot.*/, 'haul.ts'), typeorm.haul()],
  ]);
  const editor = await openEditor(Object.fromEntries(files));
  for (const [name, [marked]] of Object.entries(ODD)) {
    const closed = editor.diagnostics(name);
    await editor.type(name, marked);
    const [{ range }] = editor.marked(name);
    expect(closed, name).toMatchObject([{ code: 'inverse-missing', range }]);
    expect(editor.diagnostics(name), name).toEqual(closed);
    const items = await editor.request('textDocument/completion', editor.at(name));
    expect(items, name).toMatchObject([{ textEdit: { range, newText: 'origin' } }]);
  }
});

test("a client's own spelling of a URI is the same file, and is given back", async () => {
  const name = '(a+b)@c/depot.ts';
  const editor = await openEditor({ [name]: MISSPELT, '(a+b)@c/haul.ts': typeorm.haul() });
  const uri = URI.file(`${editor.root}/${name}`).toString();
  expect(uri).not.toBe(editor.uri(name));
  const textDocument = { uri, languageId: 'typescript', version: 1, text: `\n${editor.text(name)}` };
  await editor.notify('textDocument/didOpen', { textDocument });
  const last = (spelling) =>
    editor.sent('textDocument/publishDiagnostics').findLast((each) => each.uri === spelling);
  expect(last(uri).diagnostics).toMatchObject([{ code: 'inverse-missing' }]);
  expect(last(editor.uri(name)).diagnostics).toEqual([]);
  expect(editor.status.errors).toBe(1);
});

test('a file past a limit gets a notice, and loops neither hang nor crash the server', async () => {
  const editor = await openEditor({
    ...filesOf(typeorm),
    'big.ts': Buffer.alloc(9 * 1024 * 1024, ' '),
    'deep.ts': typeorm.depot(`@OneToMany(() => Haul, '¦') x = ${'['.repeat(50_000)}`),
    'a.ts': `export * from './b';\nimport { Entity } from 'typeorm';\nimport { B } from './b';\n@Entity() export class ¦A extends B {}`,
    'b.ts': `export * from './a';\nimport { A } from './a';\nexport class B extends A {}`,
  });
  symlinkSync(editor.root, `${editor.root}/src/loop`, 'junction');
  await editor.changed('src/loop');
  expect(editor.diagnostics('big.ts', { all: true })[0].message).toContain('larger than 8 MiB');
  expect(editor.diagnostics('deep.ts', { all: true })[0].message).toContain('too deeply');
  expect(await editor.request('textDocument/completion', editor.at('deep.ts'))).toEqual([]);
  expect(await editor.request('textDocument/prepareRename', editor.at('a.ts'))).not.toBeNull();
  expect(editor.status.entities).toBe(3);
});

test('what is no source file on the disk is left alone', async () => {
  const editor = await openEditor(filesOf(typeorm));
  for (const uri of ['untitled:Untitled-1', `git:${editor.root}/src/depot.ts?HEAD`, editor.uri('notes.md')]) {
    const textDocument = { uri, languageId: 'typescript', version: 1, text: unmark(MISSPELT).text };
    await editor.connection.sendNotification('textDocument/didOpen', { textDocument });
    expect(
      await editor.request('textDocument/hover', { textDocument, position: { line: 8, character: 3 } }),
    ).toBeNull();
  }
  await editor.type('src/haul.ts');
  expect(editor.problems()).toEqual([]);
});
