import type { Severity } from '../../findings/finding';
import type { Status } from '../protocol';
import type { Session } from '../session';

export function status({ projects }: Session): Status {
  const reviews = projects.all.map((project) => project.review());
  const findings = reviews.flatMap((review) => review.findings);
  const count = (severity: Severity): number => findings.filter((each) => each.severity === severity).length;
  return {
    entities: reviews.reduce((sum, { entities }) => sum + entities, 0),
    errors: count('error'),
    warnings: count('warning'),
    trouble: reviews.flatMap(({ faults }) => [...faults.values()])[0],
  };
}
