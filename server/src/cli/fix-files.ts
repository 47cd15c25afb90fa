import { readFileSync, statSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import type { CheckResult } from '../engine/check-result';
import { spellSafeFixes } from '../engine/fixing';
import type { Finding } from '../findings/finding';
import { plural } from '../findings/plural';
import { applyEdits } from '../fixes/text/draft';
import { cached } from '../source/cached';
import { decode, encode } from '../source/encoding';
import { normalizePath, relativePath } from '../source/paths';
import { note } from './output';
import type { Project } from './projects';

/** A fix may uncover another, but a long chain of them would be a circle. */
const MAX_ROUNDS = 100;
const OWNER_MAY_WRITE = 0o200;

interface Rewrite {
  before: string;
  after: string;
  /** The rule of each finding that was fixed. */
  rules: string[];
}

/** Applies the safe fixes of what `check` finds, and says what it did. Gives what is left in the files. */
export function fixFiles(
  project: Project,
  check: () => CheckResult,
): { left: CheckResult; isWritten: boolean } {
  const { workspace } = project;
  const nameOf = (file: string): string => relativePath(normalizePath('.'), file);
  const { rewrites, left } = rewriteInMemory(project, check);
  let [fixes, files] = [0, 0];
  for (const [file, rewrite] of rewrites) {
    const obstacle = save(file, rewrite);
    if (obstacle) {
      workspace.setText(file, undefined);
      note(`${nameOf(file)}: not fixed, since ${obstacle}.`);
      continue;
    }
    [fixes, files] = [fixes + rewrite.rules.length, files + 1];
    note(`${nameOf(file)}: fixed ${[...new Set(rewrite.rules)].join(', ')}`);
  }
  const hasSafeFix = ({ fixes }: Finding): boolean => fixes.some(({ safe }) => safe);
  for (const file of new Set(left.findings.filter(hasSafeFix).map(({ file }) => file)))
    if (workspace.hasSyntaxErrors(file)) note(`${nameOf(file)}: not fixed, since it has a syntax error.`);
  note(
    files > 0
      ? `applied ${plural(fixes, 'safe fix', 'safe fixes')} in ${plural(files, 'file')}.`
      : 'applied no fixes.',
  );
  const isWritten = files === rewrites.size;
  return { left: isWritten ? left : check(), isWritten };
}

function rewriteInMemory(
  { workspace, covers }: Project,
  check: () => CheckResult,
): { rewrites: Map<string, Rewrite>; left: CheckResult } {
  const rewrites = new Map<string, Rewrite>();
  const rewriteOf = (file: string): Rewrite =>
    cached(rewrites, file, () => {
      const before = workspace.text(file)?.text ?? '';
      return { before, after: before, rules: [] };
    });
  for (let round = 1; ; round++) {
    const result = check();
    const chosen = new Map(
      result.findings.flatMap((finding) =>
        finding.fixes
          .filter(({ safe }) => safe)
          .slice(0, 1)
          .map((fix) => [fix, finding]),
      ),
    );
    const { edits, applied } = spellSafeFixes(workspace, [...chosen.keys()], covers);
    if (edits.length === 0 || round > MAX_ROUNDS) return { rewrites, left: result };
    for (const file of new Set(edits.map((edit) => edit.file))) {
      const rewrite = rewriteOf(file);
      rewrite.after = applyEdits(
        rewrite.after,
        edits.filter((edit) => edit.file === file),
      );
      workspace.setText(file, rewrite.after);
    }
    for (const { file, rule } of applied.flatMap((fix) => chosen.get(fix) ?? []))
      rewrites.get(file)?.rules.push(rule);
  }
}

/** Gives what stood in the way, if anything did. */
function save(file: string, { before, after }: Rewrite): string | undefined {
  try {
    const { text, encoding } = decode(readFileSync(file));
    // It may have been written already, through a symlink.
    if (text === after) return undefined;
    if (text !== before) return 'it changed during the check';
    const bytes = encode(after, encoding);
    if (decode(bytes).text !== after) return 'its encoding cannot hold the fix';
    // Replacing a file takes only a writable folder, but a read-only file is meant to stay as it is.
    if ((statSync(file).mode & OWNER_MAY_WRITE) === 0) return 'it is read-only';
    writeFileAtomic.sync(file, bytes);
    return undefined;
  } catch (error) {
    return `it cannot be written (${(error as NodeJS.ErrnoException).code ?? String(error)})`;
  }
}
