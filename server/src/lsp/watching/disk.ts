import type { Connection } from 'vscode-languageserver';
import { fileOf } from '../convert';
import type { Session } from '../session';
import { ClientWatchers } from './client-watchers';
import { OwnWatchers } from './own-watchers';
import { bearingOn } from './relevance';

interface Owner {
  attempt: (work: () => void | Promise<void>) => void;
  /** Some changes are waiting for `takeIn`. */
  heard: () => void;
  /** A project is no longer as it was. */
  changed: () => void;
}

/** Runs are polled for: VS Code's watcher misses files in folders that were made all at once, as a run's are. */
const RUN_POLL_MILLISECONDS = 500;

/** Gathers changes on the disk into batches, and passes on those that bear on a project. */
export class Disk {
  readonly #clientWatchers: ClientWatchers;
  readonly #ownWatchers = new OwnWatchers((path) => this.#hear(path));
  readonly #waiting = new Set<string>();

  constructor(
    connection: Connection,
    private readonly session: Session,
    private readonly owner: Owner,
  ) {
    this.#clientWatchers = new ClientWatchers(connection, session, () => this.follow());
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri } of changes) this.#hear(fileOf(uri));
    });
  }

  start(): void {
    this.follow();
    setInterval(() => this.#readRuns(), RUN_POLL_MILLISECONDS).unref();
  }

  /** Watches each project, and reads its runs. */
  follow(): void {
    const { all } = this.session.projects;
    const reached = all.filter((project) => this.#clientWatchers.reaches(project));
    this.owner.attempt(() => this.#clientWatchers.cover(reached));
    this.owner.attempt(() => this.#ownWatchers.cover(all.filter((project) => !reached.includes(project))));
    this.#readRuns();
  }

  takeIn(): void {
    if (this.#waiting.size === 0) return;
    const paths = [...this.#waiting];
    this.#waiting.clear();
    const { projects } = this.session;
    const bearing = projects.all.map((project) => ({ project, own: paths.filter(bearingOn(project)) }));
    const affected = bearing.filter(({ own }) => own.length > 0);
    if (affected.length === 0) return;
    for (const { project, own } of affected) project.pathsChanged(own);
    projects.regroup();
    this.follow();
    this.owner.changed();
  }

  #readRuns(): void {
    for (const project of this.session.projects.all) {
      this.owner.attempt(async () => {
        if (await project.readRuns()) this.owner.changed();
      });
    }
  }

  #hear(path: string | undefined): void {
    if (path === undefined) return;
    this.#waiting.add(path);
    this.owner.heard();
  }
}
