import type { Finding } from '../findings/finding';
import type { Fix, TextEdit } from '../findings/fix';
import { applyChange } from '../fixes/apply';
import { commentAbove, openingLineOf } from '../fixes/disable-comments';
import { Patch } from '../fixes/patch';
import { DISABLE_MARK, disablesIn, isDirective } from '../policy/disable-comments';
import { SourceText } from '../source/source-text';
import type { Workspace } from './workspace';

/** A fix as edits that do not overlap, in one file or several. Absent where it cannot be spelt in this code. */
export function editsOf(workspace: Workspace, fix: Pick<Fix, 'changes'>): TextEdit[] | undefined {
  const patch = new Patch(workspace.program(), workspace.graph());
  return attempt(patch, fix) ? patch.edits : undefined;
}

/** The edits of all the safe fixes among `fixes` that do not get in each other's way. */
export function safeEditsOf(
  workspace: Workspace,
  fixes: Fix[],
  mayEdit?: (file: string) => boolean,
): TextEdit[] {
  return spellSafeFixes(workspace, fixes, mayEdit).edits;
}

/** The same, with the fixes that went into them. A file with a syntax error is left alone. */
export function spellSafeFixes(
  workspace: Workspace,
  fixes: Fix[],
  mayEdit: (file: string) => boolean = () => true,
): { edits: TextEdit[]; applied: Fix[] } {
  const isOpen = (file: string): boolean => mayEdit(file) && !workspace.hasSyntaxErrors(file);
  const patch = new Patch(workspace.program(), workspace.graph(), isOpen);
  const distinct = new Map(fixes.filter(({ safe }) => safe).map((fix) => [JSON.stringify(fix.changes), fix]));
  const applied = [...distinct.values()].filter((fix) => attempt(patch, fix));
  return { edits: patch.edits, applied };
}

/** Names the finding's rule in a disable comment above its line: in the one that is there, or a new one. */
export function silenceEdit(
  workspace: Workspace,
  { file, line, rule }: Pick<Finding, 'file' | 'line' | 'rule'>,
): TextEdit {
  const source = workspace.text(file) ?? new SourceText(file, '');
  let first = openingLineOf(source, line);
  const end = disablesIn(source).findLast((each) => each.line === first && each.rule)?.span.end;
  if (end !== undefined) return { file, start: end, end, text: `, ${rule}` };
  // Another tool's comment must stay directly above its line.
  while (first > 1 && isDirective(source.line(first - 1))) first--;
  return commentAbove(source, first, `${DISABLE_MARK}-next-line ${rule}`);
}

function attempt(patch: Patch, { changes }: Pick<Fix, 'changes'>): boolean {
  return patch.attempt(() => changes.forEach((change) => applyChange(patch, change)));
}
