import { TextDocuments, type Connection, type WorkspaceFolder } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isSourceFile } from '../source/paths';
import { fileOf } from './convert';
import type { Projects } from './projects/projects';
import { Publisher } from './publisher';
import type { Session } from './session';
import { followSettings } from './settings';
import { Disk } from './watching/disk';

const DEBOUNCE_MILLISECONDS = 50;

/** Feeds the projects with what happens in the editor and on the disk, and publishes once typing pauses. */
export class Sync {
  readonly #publisher: Publisher;
  readonly #disk: Disk;
  #timer?: NodeJS.Timeout;
  #hasNews = false;
  #isStopped = false;

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {
    this.#publisher = new Publisher(connection, session);
    this.#disk = new Disk(connection, session, {
      attempt: (work) => this.#attempt(work),
      heard: () => this.#schedule(),
      changed: () => this.#announce(),
    });
  }

  start(): void {
    this.#followDocuments();
    this.#followFolders();
    this.#attempt(() => followSettings(this.connection, this.session, () => this.#announce()));
    this.#disk.start();
    // What the disk says is the measure for what half-typed text causes, so it is checked before any arrives.
    this.#attempt(() => this.session.projects.all.forEach((project) => project.review()));
    this.#announce();
  }

  stop(): void {
    this.#isStopped = true;
  }

  /** Lets a request see the changes on the disk that are still waiting. */
  catchUp(): void {
    this.#disk.takeIn();
  }

  #followDocuments(): void {
    const documents = new TextDocuments(TextDocument);
    const onSource =
      (act: (projects: Projects, file: string, document: TextDocument) => void) =>
      ({ document }: { document: TextDocument }): void => {
        const file = fileOf(document.uri);
        if (file !== undefined && isSourceFile(file))
          this.#change((projects) => act(projects, file, document));
      };
    documents.onDidChangeContent(
      onSource((projects, file, document) => {
        this.#publisher.edited(file, document.uri);
        this.session.openDocuments.set(file, document);
        projects.setText(file, document.getText());
      }),
    );
    documents.onDidClose(
      onSource((projects, file) => {
        this.session.openDocuments.delete(file);
        projects.setText(file, undefined);
      }),
    );
    documents.listen(this.connection);
  }

  #followFolders(): void {
    if (!this.session.client.workspace?.workspaceFolders) return;
    const pathsOf = (folders: WorkspaceFolder[]): string[] => folders.flatMap(({ uri }) => fileOf(uri) ?? []);
    this.connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      this.#change((projects) => projects.changeFolders(pathsOf(added), pathsOf(removed))),
    );
  }

  /** Only the editor's own changes put a round off, so that a build which writes without pause cannot. */
  #change(change: (projects: Projects) => void): void {
    const { projects } = this.session;
    const before = projects.all;
    this.#attempt(() => change(projects));
    if (projects.all !== before) this.#disk.follow();
    this.#timer?.refresh();
    this.#announce();
  }

  #announce(): void {
    this.#hasNews = true;
    this.#schedule();
  }

  #schedule(): void {
    this.#timer ??= setTimeout(() => this.#round(), DEBOUNCE_MILLISECONDS);
  }

  #round(): void {
    if (this.#isStopped) return;
    this.#attempt(() => this.#disk.takeIn());
    if (this.#hasNews) this.#attempt(() => this.#publisher.publish());
    [this.#timer, this.#hasNews] = [undefined, false];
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
