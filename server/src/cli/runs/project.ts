import { existsSync } from 'node:fs';
import { configLookup } from '../../config/load';
import { Workspace } from '../../engine/workspace';
import { foldersUpFrom, joinPath, normalizePath } from '../../source/paths';
import { findProjectRoot } from '../../source/project-root';

/** The package that holds the current folder, where runs are stored, and the project that it is part of. */
export function openCurrentPackage(): { folder: string; workspace: Workspace } {
  const current = normalizePath('.');
  const isTop = (folder: string): boolean =>
    ['package.json', '.git'].some((name) => existsSync(joinPath(folder, name)));
  const folder = [...foldersUpFrom(current)].find(isTop) ?? current;
  const root = findProjectRoot(folder, folder);
  return { folder, workspace: new Workspace(root, configLookup(root)) };
}
