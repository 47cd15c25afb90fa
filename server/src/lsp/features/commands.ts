import { writeFile } from 'node:fs/promises';
import {
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  ShowMessageNotification,
  MessageType,
  type Connection,
  type ExecuteCommandParams,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { RUNS_FOLDER } from '../../engine/runs';
import { joinPath } from '../../source/paths';
import { uriOf } from '../convert';
import { SHOW_QUERIES, type QuerySelection } from '../protocol';
import type { Session } from '../session';
import { queries } from './queries';

/** Carries a code action's edit, for a client that knows only commands. */
export const APPLY_EDIT = 'ormlens.applyEdit';

/** The commands that the server carries out, since this client cannot. */
export function commandsFor({ client, options }: Session): string[] {
  const takesEdits = client.textDocument?.codeAction?.codeActionLiteralSupport;
  return [...(options.showsQueries ? [] : [SHOW_QUERIES]), ...(takesEdits ? [] : [APPLY_EDIT])];
}

export async function executeCommand(
  params: ExecuteCommandParams,
  session: Session,
  connection: Connection,
): Promise<null> {
  const argument: unknown = params.arguments?.[0];
  if (argument && params.command === APPLY_EDIT) await applyEdit(argument, connection);
  else if (argument && params.command === SHOW_QUERIES)
    await showQueries(argument as QuerySelection, session, connection);
  else
    throw new ResponseError(
      ErrorCodes.InvalidParams,
      `${params.command} is no command of ORM Lens, or lacks its argument.`,
    );
  return null;
}

async function applyEdit(edit: WorkspaceEdit, connection: Connection): Promise<void> {
  const { applied, failureReason = 'it gave no reason' } = await connection.workspace.applyEdit({ edit });
  if (!applied)
    throw new ResponseError(LSPErrorCodes.RequestFailed, `The editor refused the edit: ${failureReason}`);
}

async function showQueries(
  selection: QuerySelection,
  session: Session,
  connection: Connection,
): Promise<void> {
  const tell = (message: string): Promise<void> =>
    connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
  const listing = queries(selection, session);
  if (!listing) return tell('The latest run has no such queries.');
  const file = joinPath(selection.folder, `${RUNS_FOLDER}/queries.sql`);
  await writeFile(file, listing.text);
  const isShown =
    session.client.window?.showDocument?.support &&
    (await connection.window.showDocument({ uri: uriOf(file), takeFocus: true })).success;
  if (!isShown) await tell(`The queries are in ${file}`);
}
