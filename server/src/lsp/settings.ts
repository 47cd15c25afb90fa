import { isDeepStrictEqual } from 'node:util';
import { DidChangeConfigurationNotification, type Connection } from 'vscode-languageserver';
import { asJson } from '../source/files';
import type { Session } from './session';

const SECTION = 'ormlens';

/** Keeps the session's settings current, whether the client pushes them or waits to be asked. */
export async function followSettings(
  connection: Connection,
  session: Session,
  changed: () => void,
): Promise<void> {
  const { configuration: canBeAsked, didChangeConfiguration } = session.client.workspace ?? {};
  const update = async (pushed?: unknown): Promise<void> => {
    const given: unknown = pushed ?? (canBeAsked ? await connection.workspace.getConfiguration(SECTION) : {});
    const { codeLens, showInfo } = asJson(given);
    const settings = { codeLens: codeLens !== false, showInfo: showInfo !== false };
    if (isDeepStrictEqual(settings, session.settings)) return;
    session.settings = settings;
    changed();
  };
  connection.onDidChangeConfiguration(({ settings }) => update(asJson(settings)[SECTION]));
  await update();
  if (didChangeConfiguration?.dynamicRegistration)
    await connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION });
}
