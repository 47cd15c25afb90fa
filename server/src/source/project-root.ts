import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { decode } from './encoding';
import { foldersUpFrom, isWithin, joinPath, normalizePath } from './paths';

const MONOREPO_FILES = ['pnpm-workspace.yaml', 'lerna.json', 'nx.json', 'rush.json'];

/**
 * The folder to read so that everything in `target` resolves: its monorepo, else the current folder if
 * that is a project which holds it, else its package.
 */
export function findProjectRoot(target: string, currentFolder: string): string {
  const absolute = normalizePath(target);
  const start = statSync(absolute).isDirectory() ? absolute : path.dirname(absolute);
  let nearestPackage: string | undefined;
  for (const folder of foldersUpFrom(start)) {
    const has = (name: string): boolean => existsSync(joinPath(folder, name));
    if (MONOREPO_FILES.some(has)) return folder;
    if (has('package.json')) {
      if (declaresWorkspaces(joinPath(folder, 'package.json'))) return folder;
      nearestPackage ??= folder;
    }
    if (has('.git')) break;
  }
  const current = normalizePath(currentFolder);
  const holdsTarget = isWithin(current, start) && path.dirname(current) !== current;
  const isProject = ['package.json', '.git'].some((name) => existsSync(joinPath(current, name)));
  return holdsTarget && (isProject || !nearestPackage) ? current : (nearestPackage ?? start);
}

function declaresWorkspaces(manifest: string): boolean {
  try {
    return /"workspaces"\s*:/.test(decode(readFileSync(manifest)).text);
  } catch {
    return false;
  }
}
