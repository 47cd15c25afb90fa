import type { ConfigLookup } from '../../config/config';
import type { Finding, Place, Span } from '../../findings/finding';
import type { EntityGraph } from '../../model/graph';
import type { Evidence } from '../../test-runs/evidence';
import type { RunLines } from '../../test-runs/run-lines';
import type { RuleInfo } from '../rule-info';

export interface RunContext {
  lines: RunLines;
  configFor: ConfigLookup;
  /** Reading the mappings takes time, so a rule asks only when it has something to report. */
  graph: () => EntityGraph;
  locate: (span: Span) => Place | undefined;
}

export interface RuntimeRule extends RuleInfo {
  check: (evidence: Evidence, context: RunContext) => Omit<Finding, 'rule' | 'fixes'>[];
}
