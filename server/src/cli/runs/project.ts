import { existsSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { configLookup } from '../../config/load';
import { Workspace } from '../../engine/workspace';
import { foldersUpFrom, joinPath, normalizePath } from '../../source/paths';
import { findProjectRoot } from '../../source/project-root';

/** The package that holds the current folder, where runs are stored. */
export function currentPackage(): string {
  const current = normalizePath('.');
  const isTop = (folder: string): boolean =>
    ['package.json', '.git'].some((name) => existsSync(joinPath(folder, name)));
  return [...foldersUpFrom(current)].find(isTop) ?? current;
}

/** That package's folder, and the project that it is part of. */
export function openCurrentPackage(): { folder: string; workspace: Workspace } {
  // Reading a long log leaves much garbage, which V8 would let grow to four times what is in use.
  setFlagsFromString('--heap-growing-percent=50');
  const folder = currentPackage();
  const root = findProjectRoot(folder, folder);
  return { folder, workspace: new Workspace(root, configLookup(root)) };
}
