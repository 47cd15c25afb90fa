import type { Connection } from 'vscode-languageserver';
import { fileOf } from '../convert';
import type { Session } from '../session';
import { ClientWatchers } from './client-watchers';
import { OwnWatchers } from './own-watchers';
import { bearingOn, folderOfRun } from './relevance';
import type { Watchers } from './watchers';

interface Owner {
  attempt: (work: () => void | Promise<void>) => void;
  /** Some changes are waiting for `takeIn`. */
  heard: () => void;
  /** A project is no longer as it was. */
  changed: () => void;
}

/** Gathers changes on the disk into batches, and passes on those that bear on a project or its runs. */
export class Disk {
  readonly #watchers: Watchers;
  readonly #waiting = new Set<string>();

  constructor(
    connection: Connection,
    private readonly session: Session,
    private readonly owner: Owner,
  ) {
    const { dynamicRegistration, relativePatternSupport } =
      session.client.workspace?.didChangeWatchedFiles ?? {};
    this.#watchers = dynamicRegistration
      ? new ClientWatchers(connection, relativePatternSupport === true)
      : new OwnWatchers((path) => this.#hear(path));
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri } of changes) this.#hear(fileOf(uri));
    });
  }

  /** Watches each project, and reads the runs that are new to it, among them those of `runFolders`. */
  follow(runFolders: string[] = []): void {
    const { projects } = this.session;
    this.owner.attempt(() => this.#watchers.cover(projects.all));
    for (const project of projects.all) {
      this.owner.attempt(async () => {
        if (await project.readRuns(runFolders)) this.owner.changed();
      });
    }
  }

  takeIn(): void {
    if (this.#waiting.size === 0) return;
    const paths = [...this.#waiting];
    this.#waiting.clear();
    const { projects } = this.session;
    const bearing = projects.all.map((project) => ({ project, own: paths.filter(bearingOn(project)) }));
    const affected = bearing.filter(({ own }) => own.length > 0);
    for (const { project, own } of affected) project.pathsChanged(own);
    if (affected.length > 0) {
      projects.regroup();
      this.owner.changed();
    }
    const runFolders = paths.flatMap((path) => folderOfRun(path) ?? []);
    if (affected.length > 0 || runFolders.length > 0) this.follow(runFolders);
  }

  #hear(path: string | undefined): void {
    if (path === undefined) return;
    this.#waiting.add(path);
    this.owner.heard();
  }
}
