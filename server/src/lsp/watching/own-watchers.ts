import { readdirSync, watch, type FSWatcher } from 'node:fs';
import { Files } from '../../source/files';
import { GitIgnores } from '../../source/gitignore';
import { isSkippedFolder } from '../../source/listing';
import { isWithin, joinPath } from '../../source/paths';
import type { Project } from '../projects/project';

/** Watches what the client does not: folder by folder, since on Linux a recursive watcher walks node_modules. */
export class OwnWatchers {
  readonly #byFolder = new Map<string, FSWatcher>();
  /** The tops whose folders are all watched; absent once a folder has been added. */
  #walked?: string;

  constructor(private readonly changed: (path: string) => void) {}

  cover(projects: Project[]): void {
    const tops = new Set(projects.flatMap(({ root, folders }) => [root, ...folders]));
    if (this.#walked === [...tops].join('\0')) return;
    this.#walked = [...tops].join('\0');
    this.#unwatch((folder) => ![...tops].some((top) => isWithin(top, folder)));
    for (const top of tops) this.#walk(top, GitIgnores.above(top, new Files()));
  }

  #walk(folder: string, outer: GitIgnores): void {
    let entries;
    try {
      if (!this.#byFolder.has(folder)) this.#byFolder.set(folder, this.#watch(folder));
      entries = readdirSync(folder, { withFileTypes: true });
    } catch {
      // It is gone, or the system has no more watchers to give. Open files are still followed.
      return;
    }
    const git = entries.some(({ name }) => name === '.gitignore') ? outer.entering(folder) : outer;
    for (const { name } of entries.filter((entry) => entry.isDirectory())) {
      const inner = joinPath(folder, name);
      if (!isSkippedFolder(name) && !git.ignores(`${inner}/`)) this.#walk(inner, git);
    }
  }

  #watch(folder: string): FSWatcher {
    return watch(folder, { persistent: false }, (event, name) => {
      const path = name === null ? folder : joinPath(folder, name);
      if (event === 'rename') {
        // A watcher stays with the folder that it was set on, even if another takes its name.
        if (this.#byFolder.has(path)) this.#unwatch((watched) => isWithin(path, watched));
        if (new Files().isFolder(path)) this.#walked = undefined;
      }
      if (name === '.gitignore') this.#walked = undefined;
      this.changed(path);
    }).on('error', () => this.#unwatch((watched) => watched === folder));
  }

  #unwatch(matches: (folder: string) => boolean): void {
    for (const [folder, watcher] of this.#byFolder) {
      if (!matches(folder)) continue;
      watcher.close();
      this.#byFolder.delete(folder);
    }
  }
}
