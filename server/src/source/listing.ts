import { realpathSync } from 'node:fs';
import type { Files } from './files';
import { GitIgnores } from './gitignore';
import { isSourceFile, isWithin, joinPath, normalizePath, relativePath } from './paths';

export interface Listing {
  sources: Set<string>;
  manifests: string[];
}

/** The project's TypeScript files and package.json files, but for dependencies and what git ignores. */
export function listProject(root: string, files: Files): Listing {
  const listing: Listing = { sources: new Set(), manifests: [] };
  const walked = [realPath(root) ?? root];

  function walk(folder: string, outer: GitIgnores): void {
    const entries = files.entries(folder);
    const git = entries.some(({ name }) => name === '.gitignore') ? outer.entering(folder) : outer;
    for (const entry of entries) {
      const { name } = entry;
      const file = joinPath(folder, name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && files.isFolder(file))) {
        if (isSkippedFolder(name) || git.ignores(`${file}/`)) continue;
        if (entry.isDirectory() || leadsSomewhereNew(file)) walk(file, git);
      } else if (name === 'package.json') {
        listing.manifests.push(file);
      } else if (isSourceFile(name) && !git.ignores(file)) {
        if (entry.isFile() || (files.isFile(file) && leadsSomewhereNew(file))) listing.sources.add(file);
      }
    }
  }

  // A link to what is listed anyway would show each entity twice, or never end.
  function leadsSomewhereNew(link: string): boolean {
    const target = realPath(link);
    if (!target || walked.some((known) => isWithin(known, target) || isWithin(target, known))) return false;
    walked.push(target);
    return true;
  }

  walk(root, GitIgnores.above(root, files));
  return listing;
}

/** Whether a file would be listed, were it on the disk. */
export function belongsToProject(root: string, file: string, files: Files): boolean {
  if (!isWithin(root, file) || !isSourceFile(file)) return false;
  let git = GitIgnores.above(root, files);
  let folder = root;
  for (const name of relativePath(root, file).split('/').slice(0, -1)) {
    git = git.entering(folder);
    folder = joinPath(folder, name);
    if (isSkippedFolder(name) || git.ignores(`${folder}/`)) return false;
  }
  return !git.entering(folder).ignores(file);
}

export function isSkippedFolder(name: string): boolean {
  return name === 'node_modules' || name.startsWith('.');
}

function realPath(file: string): string | undefined {
  try {
    return normalizePath(realpathSync(file));
  } catch {
    return undefined;
  }
}
