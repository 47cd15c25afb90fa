import type { Severity, Span } from '../findings/finding';
import type { Fix } from '../findings/fix';
import type { EntityGraph } from '../model/graph';
import type { RuleInfo } from './rule-info';

/** A finding as a rule states it. The engine adds the rule's id, and lines and columns. */
export interface Problem {
  span: Span;
  /** What is wrong, what will happen and what to do, in the user's own names. */
  message: string;
  subject: string;
  /** The rule's own where absent. */
  severity?: Severity;
  related?: { span: Span; message: string }[];
  fixes?: Fix[];
}

/**
 * A pure function of its input. An inherited member is met once per entity: of the problems that a
 * rule reports at one span, the engine keeps the first of the gravest.
 */
export interface Rule<Input> extends RuleInfo {
  check(input: Input): Iterable<Problem>;
}

export type MappingRule = Rule<EntityGraph>;
