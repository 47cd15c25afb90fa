import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import rpc from 'vscode-languageserver/node';
import { ROOT } from '../npm.mjs';
import { percentile, PROBE } from './measure.mjs';

/** Opens every entity in the real server, then breaks and mends one inverse side after another. */
export async function measureEdits({ root, entityFiles }, edits) {
  const args = ['--expose-gc', '--require', PROBE, path.join(ROOT, 'dist/cli.js'), 'lsp', '--stdio'];
  const server = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit', 'pipe'] });
  const probe = createInterface(server.stdio[3]);
  const liveMegabytes = async () => {
    server.kill('SIGUSR2');
    return JSON.parse((await once(probe, 'line'))[0]).liveMegabytes;
  };
  const editor = rpc.createMessageConnection(
    new rpc.StreamMessageReader(server.stdout),
    new rpc.StreamMessageWriter(server.stdin),
  );
  let onDiagnostics = () => {};
  editor.onNotification('textDocument/publishDiagnostics', (published) => onDiagnostics(published));
  editor.listen();
  const workspaceFolders = [{ uri: pathToFileURL(root).href, name: 'generated' }];
  await editor.sendRequest('initialize', { processId: process.pid, workspaceFolders, capabilities: {} });
  await editor.sendNotification('initialized', {});
  const documents = entityFiles.map((file) => ({
    uri: pathToFileURL(file).href,
    languageId: 'typescript',
    version: 1,
    text: readFileSync(file, 'utf8'),
  }));
  for (const textDocument of documents)
    await editor.sendNotification('textDocument/didOpen', { textDocument });

  async function edit(number) {
    const document = documents[(Math.floor(number / 2) * 37) % documents.length];
    const breaks = number % 2 === 0;
    const text = breaks ? document.text.replace('item.parent', `item.parent${number}`) : document.text;
    const started = performance.now();
    await new Promise((resolve) => {
      onDiagnostics = ({ uri, diagnostics }) => {
        if (uri === document.uri && diagnostics.some(({ code }) => code === 'inverse-missing') === breaks)
          resolve();
      };
      const textDocument = { uri: document.uri, version: ++document.version };
      editor.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    });
    return performance.now() - started;
  }

  // The first edit waits for the whole project to be read.
  await edit(0);
  await edit(1);
  const [delays, memory] = [[], []];
  for (let number = 0; number < edits; number++) {
    delays.push(await edit(number));
    if ((number + 1) % Math.ceil(edits / 5) === 0) memory.push(await liveMegabytes());
  }
  await editor.sendRequest('shutdown');
  await editor.sendNotification('exit');
  const [median, slow] = [50, 95].map((rank) => percentile(delays, rank).toFixed(0));
  console.log(`\nThe language server with ${documents.length} entities open, over ${edits} edits`);
  console.log(`  edit to diagnostics, with the debounce: median ${median} ms, 95th percentile ${slow} ms`);
  console.log(`  live heap after each fifth: ${memory.map((each) => each.toFixed(1)).join(', ')} MB`);
}
