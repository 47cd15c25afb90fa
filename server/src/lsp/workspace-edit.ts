import type { WorkspaceEdit } from 'vscode-languageserver';
import type { Workspace } from '../engine/workspace';
import type { TextEdit } from '../findings/fix';
import { groupBy } from '../findings/group-by';
import { locate, uriOf } from './convert';
import type { Session } from './session';

/** With versions where the client takes them, so that it refuses an edit to a text that has changed since. */
export function workspaceEditOf(workspace: Workspace, all: TextEdit[], session: Session): WorkspaceEdit {
  const documentChanges = [...groupBy(all, ({ file }) => file)].map(([file, own]) => {
    const { uri = uriOf(file), version = null } = session.openDocuments.get(file) ?? {};
    const edits = own.map((edit) => ({ range: locate(workspace, edit).range, newText: edit.text }));
    return { textDocument: { uri, version }, edits };
  });
  if (session.client.workspace?.workspaceEdit?.documentChanges) return { documentChanges };
  return {
    changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])),
  };
}
