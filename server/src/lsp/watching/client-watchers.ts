import {
  DidChangeWatchedFilesNotification,
  WatchKind,
  type Connection,
  type Disposable,
  type FileSystemWatcher,
} from 'vscode-languageserver';
import { uriOf } from '../convert';
import type { Project } from '../projects/project';
import { READ_FILES } from './relevance';
import type { Watchers } from './watchers';

/** Has the client watch the disk. */
export class ClientWatchers implements Watchers {
  #registered?: { key: string; registration: Promise<Disposable> };

  constructor(
    private readonly connection: Connection,
    private readonly takesRelativePatterns: boolean,
  ) {}

  async cover(projects: Project[]): Promise<void> {
    // A plain glob reaches only into the editor's folders, and a monorepo's root may lie above them.
    const above = projects.filter(
      ({ root, folders }) => this.takesRelativePatterns && !folders.includes(root),
    );
    const watchers = [undefined, ...above.map(({ root }) => uriOf(root))].flatMap(watchersIn);
    const key = JSON.stringify(watchers);
    const earlier = this.#registered;
    if (earlier?.key === key) return;
    const registration = this.connection.client.register(DidChangeWatchedFilesNotification.type, {
      watchers,
    });
    this.#registered = { key, registration };
    await registration;
    (await earlier?.registration)?.dispose();
  }
}

function watchersIn(baseUri: string | undefined): FileSystemWatcher[] {
  const watcher = (pattern: string, kind: number): FileSystemWatcher => ({
    globPattern: baseUri === undefined ? pattern : { baseUri, pattern },
    kind,
  });
  // A folder that is moved or deleted gives one event, under its own name.
  return [watcher('**/*', WatchKind.Create | WatchKind.Delete), watcher(READ_FILES, WatchKind.Change)];
}
