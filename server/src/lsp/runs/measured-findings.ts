import type { Workspace } from '../../engine/workspace';
import type { Finding, Place } from '../../findings/finding';
import { nPlusOne } from '../../rules/runtime/n-plus-one';
import type { FollowedRun } from './followed-run';
import type { Runs } from './runs';

export interface ShownFinding extends Finding {
  /** Of a run's finding: its code has changed since. */
  isStale?: boolean;
  /** Of a loop: the run's finding that it stands for as well. */
  measured?: ShownFinding;
}

export const isNPlusOne = ({ rule }: Finding): boolean => rule === nPlusOne.id;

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

function follow<At extends Place>(
  then: At,
  run: FollowedRun,
  workspace: Workspace,
): { now: At; isChanged: boolean } | undefined {
  const followed = run.follow(then);
  if (!followed) return undefined;
  const { line, isChanged } = followed;
  const text = workspace.text(then.file)?.line(line) ?? '';
  const start = Math.max(0, text.search(/\S/)) + 1;
  // A line counts as unchanged though its indentation differs, and then its columns do not hold.
  const holds =
    !isChanged && start === then.column && then.endLine === then.line && then.endColumn > start + 1;
  const endColumn = holds ? then.endColumn : text.trimEnd().length + 1;
  return { now: { ...then, line, endLine: line, column: start, endColumn }, isChanged };
}
