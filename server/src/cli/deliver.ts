import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Finding, Notice } from '../findings/finding';
import { UserError } from '../findings/user-error';
import { formatGithub } from '../formats/github';
import { formatJson } from '../formats/json';
import { formatPretty, type PrettyOptions } from '../formats/pretty';
import { plural, printable, type Report } from '../formats/report';
import { formatSarif } from '../formats/sarif';
import { Baseline, BASELINE_FILE, findBaseline, type BaselineSection } from '../policy/baseline';
import { joinPath, normalizePath, relativePath } from '../source/paths';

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
export interface Outcome extends Omit<Report, 'folder'>, Omit<PrettyOptions, 'color' | 'verbose'> {
  section: BaselineSection;
  /** The project, where a baseline is looked for. */
  root: string;
  /** Whether the command looked at a file, so that a baseline entry there can be called gone. */
  covers: (file: string) => boolean;
  notices: Notice[];
}

const MACHINE_FORMATS = { json: formatJson, sarif: formatSarif, github: formatGithub };

/** Prints an outcome and gives the exit code. */
export function deliver(outcome: Outcome, options: OutputOptions): number {
  const folder = normalizePath('.');
  for (const { file, message } of outcome.notices)
    note(file ? `${relativePath(folder, file)}: ${message}` : message);
  const findings = againstBaseline(outcome, options);
  const shown = options.quiet ? findings.filter(({ severity }) => severity === 'error') : findings;
  const report: Report = { ...outcome, findings: shown, folder };
  if (options.format === 'pretty') {
    const color =
      !options.output &&
      !process.env.NO_COLOR &&
      (process.stdout.isTTY || /^[1-3]|true/.test(process.env.FORCE_COLOR ?? ''));
    write(formatPretty(report, { ...outcome, color, verbose: options.verbose === true }), options.output);
  } else {
    if (outcome.nothingToCheck) note(outcome.nothingToCheck);
    write(MACHINE_FORMATS[options.format](report), options.output);
  }
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  const hasTooMany = warnings > (options.maxWarnings ?? Infinity);
  if (hasTooMany) note(`${plural(warnings, 'warning')}, and --max-warnings allows ${options.maxWarnings}.`);
  return hasTooMany || findings.some(({ severity }) => severity === 'error') ? 1 : 0;
}

export function note(message: string): void {
  process.stderr.write(`ormlens: ${printable(message)}\n`);
}

function againstBaseline({ findings, section, root, covers }: Outcome, options: OutputOptions): Finding[] {
  if (options.baseline === false) {
    if (options.updateBaseline)
      throw new UserError('--update-baseline and --no-baseline exclude each other.');
    return findings;
  }
  const named = options.baseline === undefined ? undefined : normalizePath(options.baseline);
  if (named && !options.updateBaseline && !existsSync(named)) {
    throw new UserError(`There is no baseline at ${options.baseline}. Record one with --update-baseline.`);
  }
  let baseline = Baseline.read(named ?? findBaseline(root) ?? joinPath(root, BASELINE_FILE));
  if (options.updateBaseline) baseline = baseline.update(section, findings, covers);
  const { fresh, accepted, gone } = baseline.compare(section, findings, covers);
  const name = relativePath(normalizePath('.'), baseline.file);
  if (options.updateBaseline) note(`recorded ${plural(accepted.length, 'finding')} in ${name}.`);
  else if (accepted.length > 0 && !options.quiet)
    note(`${plural(accepted.length, 'known finding')} hidden by ${name}.`);
  if (gone.length > 0 && !options.quiet) {
    note(
      `${plural(gone.length, 'entry', 'entries')} of ${name} did not occur; --update-baseline drops them:`,
    );
    for (const [, file, rule, subject] of gone)
      process.stderr.write(`  ${printable(`${file}  ${rule}  ${subject}`)}\n`);
  }
  return fresh;
}

function write(text: string, output: string | undefined): void {
  if (output === undefined) return void process.stdout.write(text);
  try {
    mkdirSync(path.dirname(output), { recursive: true });
    writeFileSync(output, text);
  } catch (error) {
    throw new UserError(`${output} cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
}
