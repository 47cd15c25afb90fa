import ts from 'typescript';
import type { Workspace } from '../../engine/workspace';
import type { Finding } from '../../findings/finding';
import { queryInLoop } from '../../rules/usage/query-in-loop';
import { cached } from '../../source/cached';
import type { SourceText } from '../../source/source-text';
import { nodesAt, treeOf } from '../syntax';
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

// Kept with each text, so that an edit elsewhere parses nothing here.
const chainLines = new WeakMap<SourceText, Map<number, number[]>>();

/** The lines on which the chain around an offset starts, is awaited, and names its methods. */
function chainLinesAt(source: SourceText, offset: number): number[] {
  const known = chainLines.get(source) ?? new Map<number, number[]>();
  chainLines.set(source, known);
  return cached(known, offset, () => {
    const tree = treeOf(source);
    const offsets = [offset];
    let inner: ts.Node | undefined;
    for (const node of nodesAt(tree, offset)) {
      const isLink = ts.isPropertyAccessExpression(node) || ts.isAwaitExpression(node);
      if (inner && !isLink && !(ts.isCallExpression(node) && node.expression === inner)) break;
      offsets.push(node.getStart(tree), ts.isPropertyAccessExpression(node) ? node.name.end : offset);
      inner = node;
    }
    return offsets.map((each) => source.positionAt(each).line);
  });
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
