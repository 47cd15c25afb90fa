import { commands, type ExtensionContext } from 'vscode';
import { registerDiagram } from './diagram/panel';
import { registerOtherSide } from './other-side';
import { registerQueryView } from './query-view';
import { renameMiddleware } from './rename';
import { registerRulePages } from './rule-pages';
import { Server } from './server';
import { createStatusItem } from './status-item';
import { registerTestTasks } from './tasks/test-tasks';

let stopServer: (() => Promise<void>) | undefined;

/** VS Code does not activate the extension in an untrusted workspace: see `capabilities` in package.json. */
export function activate(context: ExtensionContext): void {
  const cli = context.asAbsolutePath('dist/cli.js');
  const server = new Server(cli, renameMiddleware());
  stopServer = () => server.stop();
  context.subscriptions.push(
    createStatusItem(server),
    registerDiagram(server, context.extensionUri),
    registerOtherSide(server),
    registerQueryView(server),
    registerRulePages(context.extensionUri),
    registerTestTasks(cli),
    commands.registerCommand('ormlens.restart', () => server.restart()),
  );
}

export function deactivate(): Promise<void> | undefined {
  return stopServer?.();
}
