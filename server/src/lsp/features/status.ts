import type { Severity } from '../../findings/finding';
import type { Status } from '../protocol';
import { total } from '../runs/counts';
import { mostRecentFirst } from '../runs/runs';
import type { Session } from '../session';

export function status({ projects }: Session): Status {
  const reviews = projects.all.map((project) => project.review());
  const findings = reviews.flatMap((review) => review.findings);
  const count = (severity: Severity): number => findings.filter((each) => each.severity === severity).length;
  const runs = projects.all.flatMap((project) => project.runs.all);
  const troubles = projects.all.flatMap((each) => [
    ...each.review().faults.values(),
    ...each.runs.troubles.values(),
  ]);
  return {
    entities: total(reviews.map(({ entities }) => entities)),
    errors: count('error'),
    warnings: count('warning'),
    queries: runs.sort(mostRecentFirst)[0]?.latest.summary.queries,
    trouble: troubles[0],
  };
}
