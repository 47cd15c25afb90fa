import type { Notice } from '../findings/finding';
import { plural } from '../findings/plural';
import { formatGithub } from '../formats/github';
import { formatJson } from '../formats/json';
import { formatPretty, type PrettyOptions } from '../formats/pretty';
import { totalsOf, type Report } from '../formats/report';
import { formatSarif } from '../formats/sarif';
import type { BaselineSection } from '../policy/baseline';
import { normalizePath, relativePath } from '../source/paths';
import { againstBaseline } from './baseline';
import { note, wantsColor, write } from './output';

export interface OutputOptions {
  format: 'pretty' | 'json' | 'sarif' | 'github';
  output?: string;
  maxWarnings?: number;
  quiet?: boolean;
  verbose?: boolean;
  updateBaseline?: boolean;
  baseline?: string | false;
}

/** A command's result, after config and disable comments. */
export interface Outcome
  extends Omit<Report, 'folder'>, Omit<PrettyOptions, 'color' | 'verbose' | 'allClear'> {
  section: BaselineSection;
  /** Whether the command looked at a file, so that a baseline entry there can be called gone. */
  covers: (file: string) => boolean;
  notices: Notice[];
}

const MACHINE_FORMATS = { json: formatJson, sarif: formatSarif, github: formatGithub };

/** Prints an outcome and gives the exit code. */
export function deliver(outcome: Outcome, options: OutputOptions): number {
  const { format, output, quiet, verbose = false, maxWarnings = Infinity } = options;
  const folder = normalizePath('.');
  for (const { file, message } of outcome.notices)
    note(file ? `${relativePath(folder, file)}: ${message}` : message);
  const findings = againstBaseline(outcome, options);
  const errors = findings.filter(({ severity }) => severity === 'error');
  const report: Report = { ...outcome, findings: quiet ? errors : findings, folder };
  const allClear = `No ${findings.length < outcome.findings.length ? 'new ' : ''}${quiet ? 'errors' : 'problems'}`;
  const color = output === undefined && wantsColor();
  write(
    format === 'pretty'
      ? formatPretty(report, { ...outcome, color, verbose, allClear })
      : MACHINE_FORMATS[format](report),
    output,
  );
  // Whoever reads the log of a CI job does not see the file.
  if (outcome.nothingToCheck && (format !== 'pretty' || output !== undefined)) note(outcome.nothingToCheck);
  else if (output !== undefined && !quiet) note(`wrote ${totalsOf(findings)} to ${output}.`);

  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  if (warnings > maxWarnings)
    note(`${plural(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}.`);
  return warnings > maxWarnings || errors.length > 0 ? 1 : 0;
}
