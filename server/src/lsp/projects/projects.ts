import { existsSync } from 'node:fs';
import path from 'node:path';
import { isWithin } from '../../source/paths';
import { findProjectRoot } from '../../source/project-root';
import { Project } from './project';

/** The projects that hold the editor's folders. Folders that are nested, or in one monorepo, share one. */
export class Projects {
  all: Project[] = [];
  #folders: string[] = [];
  readonly #unsaved = new Map<string, string>();

  /** Otherwise the projects are those of the open files. */
  get hasFolders(): boolean {
    return this.#folders.length > 0;
  }

  /** A file that lies in no project's root has none. */
  of(file: string): Project | undefined {
    return this.all.find(({ root }) => isWithin(root, file));
  }

  changeFolders(added: string[], removed: string[] = []): void {
    this.#folders = [...this.#folders.filter((folder) => !removed.includes(folder)), ...added];
    this.regroup();
  }

  /** An editor's text; undefined when the file is closed. */
  setText(file: string, text: string | undefined): void {
    const wasOpen = this.#unsaved.has(file);
    if (text === undefined) this.#unsaved.delete(file);
    else this.#unsaved.set(file, text);
    this.of(file)?.setText(file, text);
    if (!this.hasFolders && wasOpen !== this.#unsaved.has(file)) this.regroup();
  }

  /** Finds each folder's root again, and keeps the projects that are as they were. */
  regroup(): void {
    const folders = [...new Set(this.hasFolders ? this.#folders : this.#foldersOfOpenFiles())].filter(
      (folder) => existsSync(folder),
    );
    const roots = [...new Set(folders.map((folder) => findProjectRoot(folder, folder)))];
    const outermost = roots.filter((root) => !roots.some((other) => other !== root && isWithin(other, root)));
    this.all = outermost.map((root) => {
      const own = folders.filter((folder) => isWithin(root, folder));
      const same = this.all.find((each) => each.root === root && each.folders.join('\0') === own.join('\0'));
      return same ?? this.#open(root, own);
    });
  }

  /** An editor with no folder open is served the project of each open file. */
  #foldersOfOpenFiles(): string[] {
    return [...this.#unsaved.keys()]
      .map((file) => path.dirname(file))
      .filter((folder) => existsSync(folder))
      .map((folder) => findProjectRoot(folder, folder));
  }

  #open(root: string, folders: string[]): Project {
    const project = new Project(root, folders);
    for (const [file, text] of this.#unsaved) if (isWithin(root, file)) project.setText(file, text);
    return project;
  }
}
