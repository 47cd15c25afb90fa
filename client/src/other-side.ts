import { commands, Uri, window, type Disposable } from 'vscode';
import { toRange } from './locations';
import type { Server } from './server';

export function registerOtherSide(server: Server): Disposable {
  return commands.registerCommand('ormlens.goToOtherSide', async () => {
    const editor = window.activeTextEditor;
    if (!editor || !(await server.isAvailable())) return;
    const { line, character } = editor.selection.active;
    const textDocument = { uri: editor.document.uri.toString() };
    const other = await server.request('ormlens/otherSide', { textDocument, position: { line, character } });
    if (other) await window.showTextDocument(Uri.parse(other.uri), { selection: toRange(other.range) });
    else void window.showInformationMessage('The cursor is not on a relation that has another side.');
  });
}
