import path from 'node:path';
import {
  commands,
  Disposable,
  ProcessExecution,
  Task,
  TaskGroup,
  tasks,
  Uri,
  window,
  workspace,
  type TaskDefinition,
  type TaskExecution,
  type WorkspaceFolder,
} from 'vscode';
import { dependsOnOrm, type Manifest } from '../manifests';
import { workspaceManifests } from '../workspace-manifests';
import { packageManagerOf } from './package-manager';
import { testScriptsOf } from './test-scripts';

/** As in tasks.json. `path` leads from the workspace folder to the package. */
interface Definition extends TaskDefinition {
  script: string;
  path?: string;
}

/** A task for each test script, which runs it under the collector, and the command that picks one. */
export function registerTestTasks(cli: string): Disposable {
  return Disposable.from(
    tasks.registerTaskProvider('ormlens', {
      async provideTasks() {
        const manifests = await workspaceManifests();
        return manifests.some(dependsOnOrm) ? testTasks(cli, manifests) : [];
      },
      resolveTask: ({ definition, scope }) =>
        typeof scope === 'object' && typeof definition.script === 'string'
          ? createTask(cli, definition as Definition, scope)
          : undefined,
    }),
    commands.registerCommand('ormlens.runTests', async () =>
      pickAndRun(await testTasks(cli, await workspaceManifests())),
    ),
  );
}

async function pickAndRun(candidates: Task[]): Promise<TaskExecution | undefined> {
  if (candidates.length === 0) {
    void window.showInformationMessage(
      'No package.json here has a test script. Run "npx ormlens run -- YOUR TEST COMMAND" in a terminal instead.',
    );
    return undefined;
  }
  const items = candidates.map((task) => ({ task, label: task.name, description: task.detail }));
  const picked =
    items.length === 1
      ? items[0]
      : await window.showQuickPick(items, { title: 'Run tests with query collection' });
  return picked && tasks.executeTask(picked.task);
}

/** The package of the open file is first, then those that use an ORM. */
function testTasks(cli: string, manifests: Manifest[]): Promise<Task[]> {
  const openFile = window.activeTextEditor?.document.uri.fsPath ?? '';
  const relevance = (manifest: Manifest): number =>
    openFile.startsWith(manifest.folder + path.sep)
      ? 1 + manifest.folder.length
      : Number(dependsOnOrm(manifest));
  const sorted = manifests.toSorted(
    (a, b) => relevance(b) - relevance(a) || a.folder.localeCompare(b.folder),
  );
  return Promise.all(
    sorted.flatMap((manifest) => {
      const scope = workspace.getWorkspaceFolder(Uri.file(manifest.folder));
      if (!scope) return [];
      const relative = path.relative(scope.uri.fsPath, manifest.folder).replaceAll(path.sep, '/');
      return testScriptsOf(manifest).map((script) =>
        createTask(cli, { type: 'ormlens', script, path: relative || undefined }, scope),
      );
    }),
  );
}

async function createTask(cli: string, definition: Definition, scope: WorkspaceFolder): Promise<Task> {
  const cwd = path.join(scope.uri.fsPath, definition.path ?? '');
  const command = [await packageManagerOf(cwd), 'run', definition.script];
  // A process, and no shell: the names of scripts and folders stay single arguments.
  const execution = new ProcessExecution('node', [cli, 'run', '--', ...command], { cwd });
  const name = definition.path ? `${definition.script} - ${definition.path}` : definition.script;
  const task = new Task(definition, scope, name, 'ormlens', execution, []);
  task.group = TaskGroup.Test;
  task.detail = `${command.join(' ')} in ${path.basename(cwd)}, with query collection`;
  task.presentationOptions = { clear: true };
  return task;
}
