import type { Finding, Place, Severity, Span } from '../findings/finding';
import type { Problem, Rule } from '../rules/rule';
import type { RuleInfo } from '../rules/rule-info';

export type Locate = (span: Span) => Place | undefined;

const GRAVITY: Record<Severity, number> = { info: 0, warning: 1, error: 2 };

export function runRules<Input>(rules: readonly Rule<Input>[], input: Input, locate: Locate): Finding[] {
  return rules.flatMap((rule) => placeProblems(rule, rule.check(input), locate));
}

/** Of a rule's problems at one span, the first of the gravest stays. */
export function placeProblems(rule: RuleInfo, problems: Iterable<Problem>, locate: Locate): Finding[] {
  const gravity = (problem: Problem): number => GRAVITY[problem.severity ?? rule.severity];
  const bySpan = new Map<string, Problem>();
  for (const problem of problems) {
    const key = `${problem.span.file}:${problem.span.start}:${problem.span.end}`;
    const earlier = bySpan.get(key);
    if (!earlier || gravity(problem) > gravity(earlier)) bySpan.set(key, problem);
  }
  return [...bySpan.values()].flatMap((problem) => toFinding(rule, problem, locate) ?? []);
}

export function toFinding(
  { id, severity: usual }: RuleInfo,
  problem: Problem,
  locate: Locate,
): Finding | undefined {
  const { span, message, subject, severity = usual, fixes = [] } = problem;
  const place = locate(span);
  const related = (problem.related ?? []).flatMap((other) => {
    const there = locate(other.span);
    return there ? [{ ...there, message: other.message }] : [];
  });
  const ends = problem.otherEnds && { otherEnds: problem.otherEnds.flatMap((end) => locate(end) ?? []) };
  return place && { rule: id, severity, message, subject, ...place, related, ...ends, fixes };
}
