import { expect, test } from 'vitest';
import { ErrorCodes, LSPErrorCodes } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { FULL_CLIENT, openEditor } from './editor';
import { filesOf, MISSPELT, typeorm } from './entities';

test('requests are refused before initialize and after shutdown, and exit then gives 0', async () => {
  const editor = await openEditor({}, { initialize: false });
  const diagram = () => editor.request('ormlens/diagram', {});
  const shutdown = () => editor.connection.sendRequest('shutdown');
  const initialize = () =>
    editor.request('initialize', { processId: null, rootUri: editor.uri(''), capabilities: {} });
  await expect(diagram()).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  await expect(shutdown()).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  await initialize();
  await editor.notify('initialized', {});
  expect((await diagram()).entities).toEqual([]);
  await expect(initialize()).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  await shutdown();
  for (const request of [diagram, shutdown, initialize])
    await expect(request()).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  await editor.connection.sendNotification('exit');
  expect((await editor.exited)[0]).toBe(0);
});

test('the server ends with 1 when its client goes away', async () => {
  const editor = await openEditor({}, { capabilities: {} });
  editor.process.stdin.end();
  expect((await editor.exited)[0]).toBe(1);
});

test('a client that claims nothing is asked nothing, and gets the plainest forms', async () => {
  const editor = await openEditor(
    { ...filesOf(typeorm), 'src/depot.ts': MISSPELT.replace(`() => Haul`, `'¦Haul'`) },
    { capabilities: {} },
  );
  expect(editor.capabilities.renameProvider).toBe(true);
  expect(Object.keys(editor.diagnostics('src/depot.ts')[0])).toEqual([
    'range',
    'severity',
    'source',
    'code',
    'message',
  ]);
  const at = editor.at('src/depot.ts');
  expect((await editor.request('textDocument/hover', at)).contents).toEqual({
    kind: 'plaintext',
    value: 'Haul: table haul',
  });
  expect(await editor.request('textDocument/definition', at)).toMatchObject([
    { uri: editor.uri('src/haul.ts') },
  ]);
  expect(new Set(editor.received.map(({ method }) => method))).toEqual(
    new Set(['textDocument/publishDiagnostics', 'ormlens/status']),
  );
});

test('a request that is cancelled while it waits is not worked on', async () => {
  const editor = await openEditor(filesOf(typeorm));
  const frame = (message) => {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    return `Content-Length: ${body.length}\r\n\r\n${body}`;
  };
  let output = '';
  editor.process.stdout.on('data', (data) => (output += data));
  // In one piece, as they lie in the pipe of a server that was busy.
  editor.process.stdin.write(
    frame({ id: 'late', method: 'ormlens/diagram', params: {} }) +
      frame({ method: '$/cancelRequest', params: { id: 'late' } }),
  );
  await editor.type('src/haul.ts');
  expect(output).toContain(`"id":"late","error":{"code":${LSPErrorCodes.RequestCancelled}`);
});

test("an edit names each open document by the client's URI and version, and a closed one by no version", async () => {
  const editor = await openEditor(filesOf(typeorm, 'a+b'), {
    capabilities: { ...FULL_CLIENT, workspace: { workspaceEdit: { documentChanges: true } } },
    initializationOptions: { mergesRenames: true },
  });
  const [uri, text] = [URI.file(`${editor.root}/a+b/depot.ts`).toString(), editor.text('a+b/depot.ts')];
  await editor.notify('textDocument/didOpen', {
    textDocument: { uri, languageId: 'typescript', version: 3, text },
  });
  await editor.notify('textDocument/didChange', {
    textDocument: { uri, version: 7 },
    contentChanges: [{ text }],
  });
  const position = editor.document('a+b/depot.ts').positionAt(text.indexOf('departures'));
  const rename = () =>
    editor.request('textDocument/rename', { textDocument: { uri }, position, newName: 'runs' });
  expect((await rename()).documentChanges).toMatchObject([
    { textDocument: { uri, version: 7 }, edits: [{ range: { start: position }, newText: 'runs' }] },
    { textDocument: { uri: editor.uri('a+b/haul.ts'), version: null }, edits: [{ newText: 'runs' }] },
  ]);
  await editor.notify('textDocument/didClose', { textDocument: { uri } });
  expect((await rename()).documentChanges[0].textDocument.version).toBeNull();
});
