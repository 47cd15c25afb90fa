import type { Fix } from './fix';

export type Severity = 'error' | 'warning' | 'info';

/** A stretch of a file in UTF-16 offsets. Paths are absolute and use `/` on every platform. */
export interface Span {
  file: string;
  start: number;
  end: number;
}

/** A stretch of a file as people count: from 1, the end exclusive, columns in UTF-16 units. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface RelatedPlace extends Place {
  message: string;
}

/** What a test run measured at a finding's line. */
export interface Measurement {
  count: number;
  sql: string;
  tests: string[];
  /** Such as `Depot.arrivals`. */
  relation?: string;
}

export interface Finding extends Place {
  rule: string;
  severity: Severity;
  message: string;
  /** What the finding is about, in words that outlast moved lines, such as `Depot.arrivals`. */
  subject: string;
  related: RelatedPlace[];
  /** Where a disable comment silences it too, if there is one at each. */
  otherEnds?: Place[];
  fixes: Fix[];
  measurement?: Measurement;
}

/** Something the user should know that is no finding, such as a file that was skipped. */
export interface Notice {
  file?: string;
  message: string;
}
