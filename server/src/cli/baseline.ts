import { existsSync } from 'node:fs';
import type { Finding } from '../findings/finding';
import { plural } from '../findings/plural';
import { UserError } from '../findings/user-error';
import { printable } from '../formats/report';
import { Baseline, BASELINE_FILE, findBaseline, type BaselineEntry } from '../policy/baseline';
import { isWithin, joinPath, normalizePath, relativePath } from '../source/paths';
import type { Outcome, OutputOptions } from './deliver';
import { note } from './output';

const LISTED_ENTRIES = 20;

/** The findings that the baseline does not accept, after recording them if that is asked for. */
export function againstBaseline(
  { findings, section, root, covers }: Outcome,
  options: OutputOptions,
): Finding[] {
  const { baseline: named, updateBaseline, quiet, verbose } = options;
  if (named === false) {
    if (updateBaseline) throw new UserError('--update-baseline and --no-baseline exclude each other.');
    return findings;
  }
  if (named !== undefined && !updateBaseline && !existsSync(named))
    throw new UserError(`There is no baseline at ${named}. Record one with --update-baseline.`);
  const here = normalizePath('.');
  const file = normalizePath(
    named ?? findBaseline(isWithin(root, here) ? here : root) ?? joinPath(root, BASELINE_FILE),
  );
  const stored = Baseline.read(file);
  const baseline = updateBaseline ? stored.update(section, findings, covers) : stored;
  const { fresh, accepted, gone } = baseline.compare(section, findings, covers);
  const name = relativePath(here, file);
  if (updateBaseline) note(`recorded ${plural(accepted.length, 'finding')} in ${name}.`);
  else if (!quiet) {
    if (accepted.length > 0) note(`${plural(accepted.length, 'known finding')} hidden by ${name}.`);
    if (gone.length > 0) listGone(gone, name, verbose ? Infinity : LISTED_ENTRIES);
  }
  return fresh;
}

function listGone(gone: BaselineEntry[], name: string, limit: number): void {
  const [verb, pronoun] = gone.length === 1 ? ['occurs', 'it'] : ['occur', 'them'];
  note(
    `${plural(gone.length, 'entry', 'entries')} of ${name} no longer ${verb}; --update-baseline drops ${pronoun}:`,
  );
  const lines = gone
    .slice(0, limit)
    .map(([, file, rule, subject]) => printable(`${file}  ${rule}  ${subject}`));
  if (gone.length > limit) lines.push(`and ${gone.length - limit} more, listed by --verbose`);
  process.stderr.write(lines.map((line) => `  ${line}\n`).join(''));
}
