import path from 'node:path';
import { cached } from '../../source/cached';
import { Files } from '../../source/files';
import { belongsToProject } from '../../source/listing';
import { isSourceFile, isWithin, joinPath } from '../../source/paths';
import type { Project } from '../projects/project';

/**
 * The files whose content is read. A tsconfig may extend a JSON file of any name.
 * Within braces, Neovim 0.10 takes `*` literally, and stops at the first choice that starts to match.
 */
export const READ_FILES = ['**/*.{tsx,ts,mts,cts,json}', '**/{.gitignore,pnpm-workspace.yaml}'];

const OTHER_INPUT =
  /^(?:package\.json|ormlens\.\w+\.json|.*tsconfig.*\.json|\.gitignore|pnpm-workspace\.yaml|.*\.d\.[cm]?ts)$/;

/** Tells the changes on the disk that bear on a project from the noise of builds, installs and git. */
export function bearingOn({ root, folders, workspace }: Project): (changed: string) => boolean {
  const disk = new Files();
  const known = new Map<string, boolean>();
  const isRead = (folder: string): boolean =>
    cached(known, folder, () =>
      [root, ...folders].some((top) => belongsToProject(top, joinPath(folder, 'any.ts'), disk)),
    );
  return (changed) => {
    if (!isWithin(root, changed) || changed.includes('/node_modules/', root.length)) return false;
    // Even an ignored source is read where it is imported.
    if (isSourceFile(changed)) return true;
    if (!isRead(path.dirname(changed))) return changed === root;
    if (OTHER_INPUT.test(path.basename(changed))) return true;
    if (disk.isFolder(changed)) return isRead(changed);
    if (changed.endsWith('.json')) return !disk.isFile(changed) || isCompilerConfig(changed, disk);
    return !disk.isFile(changed) && workspace.files().some((file) => isWithin(changed, file));
  };
}

function isCompilerConfig(file: string, disk: Files): boolean {
  return /"(?:compilerOptions|extends)"/.test(disk.text(file)?.text ?? '');
}
