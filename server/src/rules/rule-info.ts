import type { Severity } from '../findings/finding';

/** What every rule says of itself. Its page is docs/rules/ID.md. */
export interface RuleInfo {
  id: string;
  /** One line, for lists of rules. */
  summary: string;
  /** The usual severity. A finding may differ, since the harm depends on the ORM and the side. */
  severity: Severity;
}
