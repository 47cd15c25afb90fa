import picocolors from 'picocolors';
import type { Finding, Place, Severity } from '../findings/finding';
import { groupBy } from '../findings/group-by';
import { plural } from '../findings/plural';
import { relativePath } from '../source/paths';
import { frame, LINE_WIDTH, type Colors } from './frame';
import { printable, totalsOf, type Report } from './report';

export interface PrettyOptions {
  color: boolean;
  /** Print every finding in full. */
  verbose: boolean;
  /** What was looked at, such as "4 entities in 12 files". */
  scope: string;
  /** The verdict where there are no findings, such as "No new problems". */
  allClear: string;
  /** Said in place of that where there was nothing to look at. */
  nothingToCheck?: string;
  /** A command's own section, printed before the totals. */
  details?: (colors: Colors) => string[];
}

/** How many findings of one rule are printed in full. The rest get a line each. */
const IN_FULL = { error: 10, warning: 5, info: 0 };
/** With more errors and warnings than this, the first have left the screen, so the end counts them by rule. */
const SCREENFUL = 10;
const SHOWN_TESTS = 3;

export function formatPretty(report: Report, options: PrettyOptions): string {
  const { verbose, scope, allClear, nothingToCheck, details } = options;
  const { findings } = report;
  const colors = picocolors.createColors(options.color);
  const paint = { error: colors.red, warning: colors.yellow, info: colors.cyan };
  const where = ({ file, line, column }: Place): string =>
    `${printable(relativePath(report.folder, file))}:${line}:${column}`;
  const byRule = (severity: Severity): [string, Finding[]][] => [
    ...groupBy(
      findings.filter((finding) => finding.severity === severity),
      ({ rule }) => rule,
    ),
  ];

  function full(finding: Finding): string[] {
    const { severity, rule, message, related, measurement, file, line } = finding;
    const tests = measurement?.tests ?? [];
    const more = tests.length > SHOWN_TESTS ? `, and ${tests.length - SHOWN_TESTS} more` : '';
    const remarks = [
      ...related.map((other) => `${where(other)}  ${other.message}`),
      ...(measurement?.sql ? [`SQL: ${abridge(measurement.sql)}`] : []),
      ...(tests.length > 0 ? [`In: ${tests.slice(0, SHOWN_TESTS).join('; ')}${more}`] : []),
    ];
    return [
      `${colors.bold(where(finding))}  ${paint[severity](severity)}  ${colors.dim(rule)}`,
      `  ${printable(message)}`,
      ...frame(report.text(file)?.line(line), finding, colors, paint[severity]),
      ...remarks.map((remark) => colors.dim(`  ${printable(remark)}`)),
      '',
    ];
  }

  function section(severity: Severity): string[] {
    return byRule(severity).flatMap(([rule, all]) => {
      const rest = verbose ? [] : all.splice(IN_FULL[severity]);
      if (rest.length === 0) return all.flatMap(full);
      return [
        ...all.flatMap(full),
        paint[severity](`${plural(rest.length, `more ${severity}`)} of ${rule}, in full with --verbose:`),
        ...rest.map((finding) => `  ${where(finding)}  ${colors.dim(printable(finding.subject))}`),
        '',
      ];
    });
  }

  function tally(severity: Severity, heading: string): string[] {
    const counts = byRule(severity)
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([rule, all]) => `${String(all.length).padStart(6)}  ${rule}`);
    return counts.length > 0 ? [paint[severity](severity) + heading, ...counts, ''] : [];
  }

  const isLong = findings.filter(({ severity }) => severity !== 'info').length > SCREENFUL;
  const verdict = findings.length > 0 ? colors.bold(totalsOf(findings)) : colors.green(allClear);
  const lines = [
    ...section('error'),
    ...section('warning'),
    ...(verbose ? section('info') : []),
    ...(isLong ? [...tally('error', 's by rule:'), ...tally('warning', 's by rule:')] : []),
    ...(verbose ? [] : tally('info', ', shown with --verbose:')),
    ...(details?.(colors) ?? []),
    findings.length === 0 && nothingToCheck ? nothingToCheck : `${verdict} in ${scope}.`,
  ];
  return `${lines.join('\n')}\n`;
}

/** An ORM's column list is long and says little. */
function abridge(sql: string): string {
  const short = sql.replace(/^(select\s+(?:distinct\s+)?)[^]{40,}?(\sfrom\s)/i, '$1…$2');
  return short.length > 2 * LINE_WIDTH ? `${short.slice(0, 2 * LINE_WIDTH)}…` : short;
}
