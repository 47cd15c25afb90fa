import { existsSync, statSync } from 'node:fs';
import { configLookup } from '../config/load';
import { Workspace } from '../engine/workspace';
import { UserError } from '../findings/user-error';
import { isSourceFile, isWithin, normalizePath } from '../source/paths';
import { findProjectRoot } from '../source/project-root';

export interface Project {
  workspace: Workspace;
  /** Whether a file lies in one of the paths that were asked for. */
  covers: (file: string) => boolean;
}

/** The projects that hold the given paths; usually one. */
export function openProjects(paths: string[]): [Project, ...Project[]] {
  const targets = (paths.length > 0 ? paths : ['.']).map((given) => {
    if (!existsSync(given)) throw new UserError(`There is no file or folder at ${given}.`);
    if (statSync(given).isFile() && !isSourceFile(given))
      throw new UserError(`${given} is not a TypeScript source file.`);
    return normalizePath(given);
  });
  const roots = [...new Set(targets.map((target) => findProjectRoot(target, '.')))];
  const outermost = roots.filter((root) => !roots.some((other) => other !== root && isWithin(other, root)));
  const open = (root: string): Project => {
    const covers = (file: string): boolean =>
      isWithin(root, file) && targets.some((target) => isWithin(target, file));
    return {
      workspace: new Workspace(
        root,
        configLookup(root),
        targets.filter((target) => isWithin(root, target)),
      ),
      covers,
    };
  };
  const [first = normalizePath('.'), ...rest] = outermost;
  return [open(first), ...rest.map(open)];
}

/** Shows what is going on while work that may be long blocks the process. Only a terminal sees it. */
export function withProgress<T>(doing: string, work: () => T): T {
  if (!process.stderr.isTTY) return work();
  process.stderr.write(`${doing}…`);
  try {
    return work();
  } finally {
    process.stderr.write('\r\x1b[K');
  }
}
