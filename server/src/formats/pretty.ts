import picocolors from 'picocolors';
import type { Finding, Place, Severity } from '../findings/finding';
import { relativePath } from '../source/paths';
import { plural, printable, type Report } from './report';

export type Colors = ReturnType<typeof picocolors.createColors>;

export interface PrettyOptions {
  color: boolean;
  /** Print every finding in full. */
  verbose: boolean;
  /** What was looked at, such as "4 entities in 12 files". */
  scope: string;
  /** Said in place of "No problems" where there was nothing to look at. */
  nothingToCheck?: string;
  /** A command's own section, printed before the totals. */
  details?: (colors: Colors) => string[];
}

/** Warnings past this many of one rule get a line each and no code frame. */
const FRAMED_WARNINGS = 5;
const FRAME_WIDTH = 140;
const SHOWN_TESTS = 3;

export function formatPretty(
  report: Report,
  { color, verbose, scope, nothingToCheck, details }: PrettyOptions,
): string {
  const colors = picocolors.createColors(color);
  const paint = { error: colors.red, warning: colors.yellow, info: colors.cyan };
  const where = ({ file, line, column }: Place): string =>
    `${printable(relativePath(report.folder, file))}:${line}:${column}`;
  const of = (severity: Severity): Finding[] =>
    report.findings.filter((finding) => finding.severity === severity);

  function frame({ file, line, column, endLine, endColumn, severity }: Finding): string[] {
    const text = report.text(file)?.line(line);
    if (!text?.trim()) return [];
    const indent = text.length - text.trimStart().length;
    const from = Math.max(Math.min(indent, column - 1), column - FRAME_WIDTH / 2);
    const shown = printable(text.slice(from, from + FRAME_WIDTH));
    const before = [...shown.slice(0, column - 1 - from)].length;
    const length = [...shown.slice(column - 1 - from, line === endLine ? endColumn - 1 - from : undefined)]
      .length;
    const gutter = `  ${line} │ `;
    return [
      colors.dim(gutter) + shown,
      colors.dim('│ '.padStart(gutter.length)) +
        ' '.repeat(before) +
        paint[severity]('^'.repeat(Math.max(1, length))),
    ];
  }

  function full(finding: Finding): string[] {
    const { severity, rule, message, related, measurement } = finding;
    const tests = measurement?.tests ?? [];
    const more = tests.length > SHOWN_TESTS ? `, and ${tests.length - SHOWN_TESTS} more` : '';
    return [
      `${colors.bold(where(finding))}  ${paint[severity](severity)}  ${colors.dim(rule)}`,
      `  ${printable(message)}`,
      ...frame(finding),
      ...related.map((other) => colors.dim(`  ${where(other)}  ${printable(other.message)}`)),
      ...(measurement?.sql ? [colors.dim(`  SQL: ${printable(abridge(measurement.sql))}`)] : []),
      ...(tests.length > 0
        ? [colors.dim(`  In: ${printable(tests.slice(0, SHOWN_TESTS).join('; '))}${more}`)]
        : []),
      '',
    ];
  }

  const lines = of('error').flatMap(full);
  for (const [rule, warnings] of byRule(of('warning'))) {
    const rest = verbose ? [] : warnings.splice(FRAMED_WARNINGS);
    lines.push(...warnings.flatMap(full));
    if (rest.length === 0) continue;
    lines.push(paint.warning(`${plural(rest.length, 'more warning')} of ${rule}:`));
    lines.push(
      ...rest.map((finding) => `  ${where(finding)}  ${colors.dim(printable(finding.subject))}`),
      '',
    );
  }
  const notes = of('info');
  if (verbose) lines.push(...notes.flatMap(full));
  else if (notes.length > 0) {
    const counts = [...byRule(notes)].map(([rule, all]) => `${String(all.length).padStart(6)}  ${rule}`);
    lines.push(`${paint.info('info')}, shown with --verbose:`, ...counts, '');
  }
  lines.push(...(details?.(colors) ?? []));
  const totals = [
    plural(of('error').length, 'error'),
    plural(of('warning').length, 'warning'),
    `${notes.length} info`,
  ];
  const verdict = report.findings.length > 0 ? colors.bold(totals.join(', ')) : colors.green('No problems');
  lines.push(report.findings.length === 0 && nothingToCheck ? nothingToCheck : `${verdict} in ${scope}.`);
  return `${lines.join('\n')}\n`;
}

function byRule(findings: Finding[]): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings)
    (groups.get(finding.rule) ?? groups.set(finding.rule, []).get(finding.rule))?.push(finding);
  return groups;
}

/** An ORM's column list is long and says little. */
function abridge(sql: string): string {
  const short = sql.replace(/^(select\s+(?:distinct\s+)?)[^]{40,}?(\sfrom\s)/i, '$1…$2');
  return short.length > 2 * FRAME_WIDTH ? `${short.slice(0, 2 * FRAME_WIDTH)}…` : short;
}
