import type { Severity, Span } from '../findings/finding';
import type { Fix } from '../findings/fix';
import type { Entity } from '../model/entity';
import type { EntityGraph } from '../model/graph';
import type { RuleInfo } from './rule-info';
import type { GraphView } from './support/graph-view';
import type { Side } from './support/sides';

/** A finding as a rule states it. The engine adds the rule's id, and lines and columns. */
export interface Problem {
  span: Span;
  /** What is wrong, what will happen and what to do, in the user's own names. */
  message: string;
  subject: string;
  /** The rule's own where absent. */
  severity?: Severity;
  related?: { span: Span; message: string }[];
  /** Where a disable comment silences it too, if there is one at each. */
  otherEnds?: Span[];
  fixes?: Fix[];
}

/**
 * A pure function of its input. An inherited member is met once per entity: of the problems that a
 * rule reports at one span, the engine keeps the first of the gravest.
 */
export interface Rule<Input> extends RuleInfo {
  check(input: Input): Iterable<Problem>;
}

/** A rule has the checks that it needs. After an edit, the first two run again only where it bears on them. */
export interface MappingRule extends RuleInfo {
  /** For each entity that has rows. */
  checkEntity?(entity: Entity, graph: GraphView): Iterable<Problem>;
  /** For each relation of such an entity whose target is resolved. */
  checkSide?(side: Side, graph: GraphView): Iterable<Problem>;
  checkGraph?(graph: EntityGraph): Iterable<Problem>;
}
