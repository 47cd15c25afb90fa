import { TextDocuments, type Connection, type WorkspaceFolder } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isSourceFile } from '../source/paths';
import { fileOf } from './convert';
import { Publisher } from './publisher';
import type { Session } from './session';
import { followSettings } from './settings';
import { ClientWatchers } from './watching/client-watchers';
import { OwnWatchers } from './watching/own-watchers';
import { bearingOn } from './watching/relevance';
import type { Watchers } from './watching/watchers';

const DEBOUNCE_MILLISECONDS = 50;

/** Feeds the projects with what happens in the editor and on the disk, and publishes once that pauses. */
export class Sync {
  readonly #publisher: Publisher;
  readonly #watchers: Watchers;
  readonly #changedPaths = new Set<string>();
  #timer?: NodeJS.Timeout;
  #isStopped = false;

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {
    const { dynamicRegistration, relativePatternSupport } =
      session.client.workspace?.didChangeWatchedFiles ?? {};
    this.#publisher = new Publisher(connection, session);
    this.#watchers = dynamicRegistration
      ? new ClientWatchers(connection, relativePatternSupport === true)
      : new OwnWatchers((path) => this.#pathChanged(path));
  }

  start(): void {
    this.#followDocuments();
    this.#followFolders();
    this.connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri } of changes) this.#pathChanged(fileOf(uri));
    });
    this.#attempt(() => followSettings(this.connection, this.session, () => this.#schedule()));
    this.#attempt(() => this.#watchers.cover(this.session.projects.all));
    // What the disk says is the measure for what half-typed text causes, so it is checked before any arrives.
    this.#attempt(() => this.session.projects.all.forEach((project) => project.review()));
    this.#schedule();
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  /** Takes in the changes on the disk that are still waiting, so that a request sees them. */
  catchUp(): void {
    if (this.#changedPaths.size === 0) return;
    const paths = [...this.#changedPaths];
    this.#changedPaths.clear();
    const { projects } = this.session;
    for (const project of projects.all) {
      const bearing = paths.filter(bearingOn(project));
      if (bearing.length > 0) project.pathsChanged(bearing);
    }
    projects.regroup();
    this.#attempt(() => this.#watchers.cover(projects.all));
  }

  #followDocuments(): void {
    const documents = new TextDocuments(TextDocument);
    const onSource =
      (act: (file: string, document: TextDocument) => void) =>
      ({ document }: { document: TextDocument }): void => {
        const file = fileOf(document.uri);
        if (file !== undefined && isSourceFile(file)) act(file, document);
      };
    documents.onDidOpen(onSource((file, { uri }) => this.#publisher.opened(file, uri)));
    documents.onDidChangeContent(onSource((file, document) => this.#setText(file, document.getText())));
    documents.onDidClose(onSource((file) => this.#setText(file, undefined)));
    documents.listen(this.connection);
  }

  #followFolders(): void {
    if (!this.session.client.workspace?.workspaceFolders) return;
    const pathsOf = (folders: WorkspaceFolder[]): string[] => folders.flatMap(({ uri }) => fileOf(uri) ?? []);
    this.connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      this.#change(() => this.session.projects.changeFolders(pathsOf(added), pathsOf(removed))),
    );
  }

  #setText(file: string, text: string | undefined): void {
    this.#change(() => this.session.projects.setText(file, text));
  }

  #change(change: () => void): void {
    const { projects } = this.session;
    const before = projects.all;
    this.#attempt(change);
    if (projects.all !== before) this.#attempt(() => this.#watchers.cover(projects.all));
    this.#schedule();
  }

  #pathChanged(path: string | undefined): void {
    if (path === undefined) return;
    // A build that writes without pause must not put the diagnostics off.
    if (this.#changedPaths.size === 0) this.#schedule();
    this.#changedPaths.add(path);
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    if (this.#isStopped) return;
    const round = (): void => {
      this.catchUp();
      this.#publisher.publish();
    };
    this.#timer = setTimeout(() => this.#attempt(round), DEBOUNCE_MILLISECONDS);
  }

  /** Work that no request waits for. Its failure goes to the client's log, and the server goes on. */
  #attempt(work: () => void | Promise<void>): void {
    (async () => work())().catch((error: unknown) =>
      this.connection.console.error(
        `ORM Lens failed: ${error instanceof Error ? error.stack : String(error)}`,
      ),
    );
  }
}
