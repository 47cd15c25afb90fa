import { format } from 'sql-formatter';
import { groupBy } from '../../findings/group-by';
import { plural } from '../../findings/plural';
import { printable } from '../../formats/report';
import { formatMilliseconds, type CallSite, type QueryGroup } from '../../test-runs/summary';
import { relativePath } from '../../source/paths';
import { locationOf, pointAt } from '../convert';
import { distinctBy } from '../distinct-by';
import type { QueryListing, QuerySelection } from '../protocol';
import { countInTests, total } from '../runs/counts';
import type { FollowedRun } from '../runs/followed-run';
import { isNPlusOne } from '../runs/measured-findings';
import type { Session } from '../session';

/** A line of the listing, which may link to a call site. */
type Line = string | { text: string; site: CallSite };

const SITE_MARK = '-- at ';

export function queries({ folder, of }: QuerySelection, { projects }: Session): QueryListing | null {
  const run = projects.all.flatMap(({ runs }) => runs.all).find((each) => each.folder === folder);
  if (!run) return null;
  const groups = run.groupsOf(of);
  const countOf = (shape: QueryGroup[]): number => total(shape.map(({ count }) => count));
  const shapes = [...groupBy(groups, ({ sql }) => sql)].sort(([, a], [, b]) => countOf(b) - countOf(a));
  const title = printable(titleOf(of, run));
  const lines: Line[] = [
    `-- ${title}: ${countInTests(groups)}`,
    ...shapes.flatMap(([sql, shape]) => [
      '',
      heading(shape, run),
      ...sitesOf(shape, run),
      ...formatted(sql).split(/\r\n?|\n/),
    ]),
  ];
  return {
    title,
    text: lines.map((line) => `${typeof line === 'string' ? line : line.text}\n`).join(''),
    links: lines.flatMap((line, index) => {
      if (typeof line === 'string') return [];
      const range = {
        start: { line: index, character: SITE_MARK.length },
        end: { line: index, character: line.text.length },
      };
      return { range, target: locationOf(pointAt(line.site.file, line.site.line, line.site.column)) };
    }),
  };
}

function titleOf(of: QuerySelection['of'], run: FollowedRun): string {
  if (of.kind === 'line') return `${relativePath(run.folder, of.file)}:${run.follow(of)?.line ?? of.line}`;
  if (of.kind === 'relation') return of.name;
  return of.names[0] + (of.names.length > 1 ? ` and ${plural(of.names.length - 1, 'other test')}` : '');
}

function heading(shape: QueryGroup[], run: FollowedRun): string {
  const isCaught = run.latest.findings.some((finding) => {
    const isAtFinding = ({ file, line }: CallSite): boolean => file === finding.file && line === finding.line;
    return (
      isNPlusOne(finding) &&
      shape.some(({ sql, frames }) => sql === finding.measurement?.sql && frames.some(isAtFinding))
    );
  });
  const parts = [
    countInTests(shape),
    formatMilliseconds(total(shape.map(({ milliseconds }) => milliseconds))),
    plural(Math.round(total(shape.map(({ rows }) => rows))), 'row'),
    ...new Set(shape.flatMap(({ relation }) => relation ?? [])),
    ...(isCaught ? ['N+1'] : []),
  ];
  return printable(`-- ▸ ${parts.join(' · ')}`);
}

/** Each frame once, at the line where it is now, the innermost first. */
function sitesOf(shape: QueryGroup[], run: FollowedRun): Line[] {
  const lines = shape
    .flatMap(({ frames }) => frames)
    .flatMap((frame) => {
      const line = run.follow(frame)?.line;
      const text = printable(`${SITE_MARK}${relativePath(run.folder, frame.file)}:${line}`);
      return line === undefined ? [] : [{ text, site: { ...frame, line } }];
    });
  return distinctBy(lines, ({ text }) => text);
}

function formatted(sql: string): string {
  try {
    const language = /^[^"']*`/.test(sql) ? 'mysql' : 'postgresql';
    return `${format(sql, { language, paramTypes: { positional: true, numbered: ['$'] } })};`;
  } catch {
    // The formatter knows less SQL than a database does.
    return `${sql};`;
  }
}
