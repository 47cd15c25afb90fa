import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import ignore, { type Ignore } from 'ignore';
import { compareText } from '../findings/order';
import { unreadable, type Files } from './files';
import { foldersUpFrom, isSourceFile, isWithin, joinPath, normalizePath, relativePath } from './paths';

export interface Listing {
  sources: Set<string>;
  manifests: string[];
}

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

/** The project's TypeScript files and package.json files, but for dependencies and what git ignores. */
export function listProject(root: string, files: Files): Listing {
  const listing: Listing = { sources: new Set(), manifests: [] };
  const walked = [realPath(root) ?? root];

  function walk(folder: string, outer: IgnoreFile[]): void {
    const entries = entriesOf(folder, files);
    const ignores = entries.some(({ name }) => name === '.gitignore')
      ? withRulesOf(folder, outer, files)
      : outer;
    for (const entry of entries) {
      const { name } = entry;
      const file = joinPath(folder, name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && files.isFolder(file))) {
        if (isSkippedFolder(name) || isIgnored(`${file}/`, ignores)) continue;
        if (entry.isDirectory() || leadsSomewhereNew(file)) walk(file, ignores);
      } else if (name === 'package.json') {
        listing.manifests.push(file);
      } else if (isSourceFile(name) && !isIgnored(file, ignores)) {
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

  walk(root, ignoresAbove(root, files));
  return listing;
}

/** Whether a file would be listed, were it on the disk. */
export function belongsToProject(root: string, file: string, files: Files): boolean {
  if (!isWithin(root, file) || !isSourceFile(file)) return false;
  let ignores = ignoresAbove(root, files);
  let folder = root;
  for (const name of relativePath(root, file).split('/').slice(0, -1)) {
    ignores = withRulesOf(folder, ignores, files);
    folder = joinPath(folder, name);
    if (isSkippedFolder(name) || isIgnored(`${folder}/`, ignores)) return false;
  }
  return !isIgnored(file, withRulesOf(folder, ignores, files));
}

function isSkippedFolder(name: string): boolean {
  return name === 'node_modules' || name.startsWith('.');
}

function entriesOf(folder: string, files: Files): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
  } catch (error) {
    files.skip(folder, unreadable(error));
    return [];
  }
}

function realPath(file: string): string | undefined {
  try {
    return normalizePath(realpathSync(file));
  } catch {
    return undefined;
  }
}

function withRulesOf(folder: string, outer: IgnoreFile[], files: Files): IgnoreFile[] {
  const text = files.text(joinPath(folder, '.gitignore'))?.text;
  if (text === undefined) return outer;
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
  return [{ folder: joinPath(folder, ''), rules }, ...outer];
}

/** The rules between the repository's top and the root, unless they ignore the very folder asked for. */
function ignoresAbove(root: string, files: Files): IgnoreFile[] {
  const folders = [...foldersUpFrom(root)];
  const top = folders
    .map((folder) => joinPath(folder, '.git'))
    .findIndex((git) => files.isFolder(git) || files.isFile(git));
  const above = folders
    .slice(1, top + 1)
    .reduceRight<IgnoreFile[]>((all, folder) => withRulesOf(folder, all, files), []);
  return isIgnored(`${root}/`, above) ? [] : above;
}

function isIgnored(file: string, nearestFirst: IgnoreFile[]): boolean {
  for (const { folder, rules } of nearestFirst) {
    const { ignored, unignored } = rules.test(file.slice(folder.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}
