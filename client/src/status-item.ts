import { Disposable, StatusBarAlignment, ThemeColor, window, type Command } from 'vscode';
import { plural } from '../../server/src/findings/plural';
import type { Server, ServerState } from './server';

interface Look {
  text: string;
  tooltip: string;
  needsAttention?: boolean;
  command?: Command;
}

const LIST_COMMANDS = {
  title: 'Commands',
  command: 'workbench.action.quickOpen',
  arguments: ['>ORM Lens: '],
};

/** Hidden until the server starts, so that other workspaces see nothing of the extension. */
export function createStatusItem(server: Server): Disposable {
  const item = window.createStatusBarItem('ormlens.status', StatusBarAlignment.Left);
  item.name = 'ORM Lens';
  const listener = server.onDidChange((state) => {
    const { text, tooltip, needsAttention, command = LIST_COMMANDS } = lookOf(state);
    Object.assign(item, { text, tooltip, command, accessibilityInformation: { label: tooltip } });
    item.backgroundColor = needsAttention ? new ThemeColor('statusBarItem.warningBackground') : undefined;
    item.show();
  });
  return Disposable.from(item, listener);
}

function lookOf(state: ServerState): Look {
  if (state === 'starting')
    return { text: '$(loading~spin) ORM Lens', tooltip: 'ORM Lens is reading the mappings.' };
  if (state === 'stopped') {
    return {
      text: '$(debug-disconnect) ORM Lens',
      tooltip: 'ORM Lens has stopped. Click to restart it.',
      needsAttention: true,
      command: { title: 'Restart', command: 'ormlens.restart' },
    };
  }
  if (state.trouble) return { text: '$(warning) ORM Lens', tooltip: state.trouble, needsAttention: true };
  const entities = plural(state.entities, 'entity', 'entities');
  const queries = state.queries === undefined ? undefined : plural(state.queries, 'query', 'queries');
  const findings = `${plural(state.errors, 'error')} and ${plural(state.warnings, 'warning')}`;
  return {
    text: `$(database) ${entities}${queries ? ` · ${queries}` : ''}`,
    tooltip: `ORM Lens: ${entities}, ${findings}. ${queries ? `${queries} in the latest test run.` : 'No test run collected yet.'}`,
  };
}
