import {
  DidChangeWatchedFilesNotification,
  WatchKind,
  type Connection,
  type Disposable,
  type FileSystemWatcher,
} from 'vscode-languageserver';
import { uriOf } from '../convert';
import type { Project } from '../projects/project';
import type { Session } from '../session';
import { READ_FILES } from './relevance';

/** Has the client watch the disk, as far as it can. */
export class ClientWatchers {
  #isAble: boolean;
  #registered?: { key: string; registration: Promise<Disposable | undefined> };

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
    private readonly refused: () => void,
  ) {
    const isClaimed = session.client.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    // Helix takes watchers, but tells only of the files that it writes or reloads itself.
    this.#isAble = isClaimed && session.clientName !== 'helix';
  }

  reaches(project: Project): boolean {
    const takesRelative =
      this.session.client.workspace?.didChangeWatchedFiles?.relativePatternSupport === true;
    // With no folder open, Neovim takes no watcher at all.
    return this.#isAble && this.session.projects.hasFolders && (takesRelative || !liesAbove(project));
  }

  async cover(projects: Project[]): Promise<void> {
    const bases = [undefined, ...projects.filter(liesAbove).map(({ root }) => uriOf(root))];
    const key = JSON.stringify(bases);
    const earlier = this.#registered;
    if (!this.#isAble || earlier?.key === key) return;
    const registration = this.#register(bases.flatMap(watchersIn));
    this.#registered = { key, registration };
    await registration;
    (await earlier?.registration)?.dispose();
  }

  async #register(watchers: FileSystemWatcher[]): Promise<Disposable | undefined> {
    try {
      return await this.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
    } catch {
      this.#isAble = false;
      this.refused();
      return undefined;
    }
  }
}

/** A plain glob reaches only into the editor's folders, and a monorepo's root may lie above them. */
function liesAbove({ root, folders }: Project): boolean {
  return !folders.includes(root);
}

function watchersIn(baseUri: string | undefined): FileSystemWatcher[] {
  const watcher = (pattern: string, kind: number): FileSystemWatcher => ({
    globPattern: baseUri === undefined ? pattern : { baseUri, pattern },
    kind,
  });
  // A folder that is moved or deleted gives one event, under its own name.
  return [
    watcher('**/*', WatchKind.Create | WatchKind.Delete),
    ...READ_FILES.map((pattern) => watcher(pattern, WatchKind.Change)),
  ];
}
