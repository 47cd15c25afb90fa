import { TextDocumentSyncKind, type ServerCapabilities } from 'vscode-languageserver';
import { ACTION_KINDS } from './features/code-actions';
import { commandsFor } from './features/commands';
import type { Session } from './session';

export function serverCapabilities(session: Session): ServerCapabilities {
  const { rename, codeAction } = session.client.textDocument ?? {};
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    completionProvider: { triggerCharacters: ['.', "'", '"', '`'] },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    codeActionProvider: codeAction?.codeActionLiteralSupport ? { codeActionKinds: ACTION_KINDS } : true,
    codeLensProvider: {},
    executeCommandProvider: { commands: commandsFor(session) },
    renameProvider: rename?.prepareSupport ? { prepareProvider: true } : true,
  };
}
