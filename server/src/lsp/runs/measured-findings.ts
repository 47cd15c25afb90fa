import type { Workspace } from '../../engine/workspace';
import type { Finding, Place } from '../../findings/finding';
import { queryCount } from './counts';
import type { FollowedRun } from './followed-run';
import type { Runs } from './runs';

export interface ShownFinding extends Finding {
  /** Of a run's finding: its code has changed since. */
  isStale?: boolean;
  /** Of a loop: the run's finding that it stands for as well. */
  measured?: ShownFinding;
}

const [LOOP_RULE, N_PLUS_ONE] = ['query-in-loop', 'n-plus-one'];

export const isNPlusOne = ({ rule }: Finding): boolean => rule === N_PLUS_ONE;

/** The findings of the latest runs, at the lines where their code is now. */
export function followedFindings(runs: Runs, workspace: Workspace): ShownFinding[] {
  return runs.all.flatMap((run) =>
    run.latest.findings.flatMap((finding) => {
      const place = (runs.through(finding.file) ?? run) === run && follow(finding, run, workspace);
      if (!place) return [];
      const related = finding.related.map((other) => follow(other, run, workspace));
      // The cure for an N+1 lies as often in the query that loaded the items as in the loop.
      const isStale = [place, ...related].some((each) => each?.isChanged !== false);
      return [{ ...place.now, related: related.flatMap((each) => each?.now ?? []), isStale }];
    }),
  );
}

/** A loop that a run caught too is one finding. A stale one is only a hint at what was. */
export function joinFindings(checked: Finding[], ofRuns: ShownFinding[]): ShownFinding[] {
  if (ofRuns.length === 0) return checked;
  const left = new Set(ofRuns);
  const joined = checked.map((finding) => {
    const measured = finding.rule === LOOP_RULE && [...left].find((each) => isSameLoop(finding, each));
    return measured && left.delete(measured) ? withMeasurement(finding, measured) : finding;
  });
  return [...joined, ...[...left].map((finding) => (finding.isStale ? markedStale(finding) : finding))];
}

function follow<At extends Place>(
  then: At,
  run: FollowedRun,
  workspace: Workspace,
): { now: At; isChanged: boolean } | undefined {
  const followed = run.follow(then);
  if (!followed) return undefined;
  const { line, isChanged } = followed;
  // Hashes are blind to indentation, so columns cannot be trusted. The whole line is marked.
  const text = workspace.text(then.file)?.line(line) ?? '';
  const [column, endColumn] = [Math.max(0, text.search(/\S/)) + 1, text.trimEnd().length + 1];
  return { now: { ...then, line, endLine: line, column, endColumn }, isChanged };
}

function isSameLoop({ file, line, endLine }: Finding, measured: Finding): boolean {
  const isWithin = (at: Place): boolean => at.file === file && line <= at.line && at.line <= endLine;
  return isNPlusOne(measured) && [measured, ...measured.related].some(isWithin);
}

function withMeasurement(loop: Finding, measured: ShownFinding): ShownFinding {
  const { measurement, isStale, severity } = measured;
  const count = queryCount(measurement?.count ?? 0);
  const message = `${loop.message} The last test run measured ${count} here${isStale ? ' (stale: the code has changed since)' : ''}.`;
  return {
    ...loop,
    message,
    measurement,
    measured,
    severity: isStale || loop.severity === 'error' ? loop.severity : severity,
  };
}

function markedStale(finding: ShownFinding): ShownFinding {
  const message = `Stale, as this code has changed since the last test run: ${finding.message}`;
  return { ...finding, severity: 'info', message };
}
