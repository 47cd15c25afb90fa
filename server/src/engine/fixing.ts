import type { Fix, TextEdit } from '../findings/fix';
import type { Workspace } from './workspace';

/** A fix as edits that do not overlap, in one file or several. Absent where it cannot be spelt in this code. */
export function editsOf(workspace: Workspace, fix: Pick<Fix, 'changes'>): TextEdit[] | undefined {
  throw new Error(`Not written yet: ${workspace.root} ${fix.changes.length}`);
}

/** The edits of all the safe fixes among `fixes` that do not get in each other's way. */
export function safeEditsOf(workspace: Workspace, fixes: Fix[]): TextEdit[] {
  throw new Error(`Not written yet: ${workspace.root} ${fixes.length}`);
}
