import { statSync } from 'node:fs';
import path from 'node:path';
import { belongsToProject } from '../../source/listing';
import { isWithin, joinPath } from '../../source/paths';
import type { Project } from '../projects/project';

/** The files whose content is read. A tsconfig may extend a JSON file of any name. */
export const READ_FILES = '**/{*.ts,*.tsx,*.mts,*.cts,*.json,.gitignore,pnpm-workspace.yaml}';

const SOURCE = /\.(?:[cm]?ts|tsx)$/;
const SETTINGS = /^(?:package\.json|ormlens\.\w+\.json|.*tsconfig.*\.json|\.gitignore|pnpm-workspace\.yaml)$/;

/** Tells the changes on the disk that bear on a project from the noise of builds, installs and git. */
export function bearingOn({ root, folders, workspace }: Project): (changed: string) => boolean {
  const { files, layout } = workspace.program();
  const isRead = (folder: string): boolean =>
    [root, ...folders].some((top) => belongsToProject(top, joinPath(folder, 'any.ts'), files));
  return (changed) => {
    if (!isWithin(root, changed) || changed.includes('/node_modules/', root.length)) return false;
    // Even an ignored source is read where it is imported.
    if (SOURCE.test(changed)) return true;
    if (!isRead(path.dirname(changed))) return changed === root;
    if (SETTINGS.test(path.basename(changed))) return true;
    if (changed.endsWith('.json')) return isCompilerConfig(changed);
    return isFolder(changed) ? isRead(changed) : [...layout.sources].some((file) => isWithin(changed, file));
  };

  function isCompilerConfig(file: string): boolean {
    return files.text(file)?.text.includes('"compilerOptions"') === true;
  }
}

function isFolder(file: string): boolean {
  try {
    return statSync(file).isDirectory();
  } catch {
    return false;
  }
}
