import { expect, test } from 'vitest';
import { ErrorCodes } from 'vscode-languageserver';
import { openEditor } from './editor';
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
