import type { Workspace } from '../../engine/workspace';
import type { Finding } from '../../findings/finding';
import { queryInLoop } from '../../rules/query-code/query-in-loop';
import { chainLinesAt } from './code-extent';
import { queryCount } from './counts';
import { isNPlusOne, type ShownFinding } from './measured-findings';

/** A loop that a run caught too is one finding. A stale finding of a run is only a reminder. */
export function joinFindings(
  checked: Finding[],
  ofRuns: ShownFinding[],
  workspace: Workspace,
): ShownFinding[] {
  if (ofRuns.length === 0) return checked;
  const left = new Set(ofRuns);
  const joined = checked.map((finding) => {
    const measured = finding.rule === queryInLoop.id && measurementOf(finding, [...left], workspace);
    return measured && left.delete(measured) ? withMeasurement(finding, measured) : finding;
  });
  return [...joined, ...[...left].map((finding) => (finding.isStale ? markedStale(finding) : finding))];
}

/** In a chain of calls over several lines, the stack may name another line than the rule does. */
function measurementOf(
  loop: Finding,
  ofRuns: ShownFinding[],
  workspace: Workspace,
): ShownFinding | undefined {
  const inFile = ofRuns.filter((each) => isNPlusOne(each) && each.file === loop.file);
  const source = workspace.text(loop.file);
  if (inFile.length === 0 || !source) return undefined;
  const chain = chainLinesAt(source, source.offsetAt(loop.line, loop.column));
  const candidates = inFile.filter(({ line }) => chain.includes(line));
  const isSameRelation = ({ measurement }: Finding): boolean =>
    measurement?.relation !== undefined && loop.subject.endsWith(measurement.relation);
  return candidates.find(isSameRelation) ?? candidates[0];
}

function withMeasurement(loop: Finding, measured: ShownFinding): ShownFinding {
  const { measurement, isStale } = measured;
  const count = queryCount(measurement?.count ?? 0);
  const message = `${loop.message} The last test run measured ${count} here${isStale ? ' (stale: the code has changed since)' : ''}.`;
  const severity = !isStale && measured.severity === 'error' ? 'error' : loop.severity;
  return { ...loop, message, measurement, measured, severity };
}

function markedStale(finding: ShownFinding): ShownFinding {
  const message = `Stale, as this code has changed since the last test run: ${finding.message}`;
  return { ...finding, severity: 'info', message };
}
