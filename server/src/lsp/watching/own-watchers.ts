import { watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import { foldersUpFrom, joinPath } from '../../source/paths';
import type { Project } from '../projects/project';
import type { Watchers } from './watchers';

/**
 * Watches the disk for a client that cannot. Each folder with sources has its own watcher, since on Linux
 * a recursive one would walk node_modules.
 */
export class OwnWatchers implements Watchers {
  readonly #byFolder = new Map<string, FSWatcher>();

  constructor(private readonly changed: (path: string) => void) {}

  cover(projects: Project[]): void {
    const wanted = new Set(projects.flatMap(({ root }) => root));
    for (const { workspace } of projects) {
      for (const file of workspace.files()) {
        for (const folder of foldersUpFrom(path.dirname(file))) {
          if (wanted.has(folder)) break;
          wanted.add(folder);
        }
      }
    }
    for (const folder of wanted) this.#watch(folder);
  }

  #watch(folder: string): void {
    if (this.#byFolder.has(folder)) return;
    try {
      const watcher = watch(folder, { persistent: false }, (event, name) => {
        const file = name === null ? folder : joinPath(folder, name);
        if (event === 'rename') this.#replaced(file);
        this.changed(file);
      });
      this.#byFolder.set(
        folder,
        watcher.on('error', () => this.#replaced(folder)),
      );
    } catch {
      // It is gone, or the system has no more watchers to give. Open files are still followed.
    }
  }

  /** A watcher stays with the folder that it was set on, even if another takes its name. */
  #replaced(folder: string): void {
    for (const [watched, watcher] of this.#byFolder.has(folder) ? this.#byFolder : []) {
      if (watched !== folder && !watched.startsWith(`${folder}/`)) continue;
      watcher.close();
      this.#byFolder.delete(watched);
    }
  }
}
