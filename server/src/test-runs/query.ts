import type { Frame, Intent, ShapeRecord } from './log-format';
import type { TestSummary } from './summary';

/** Where a query came from. */
export interface Site extends Intent {
  /** Innermost first. */
  frames: Frame[];
  /** Names the innermost line, and `chain` all the lines. */
  line: string;
  chain: string;
  /** Every frame lies in a test, fixture or factory file. */
  isTestCode: boolean;
  /** It runs under a migration, a seeder or a runner's global set-up. */
  isSetup: boolean;
}

export interface Test extends TestSummary {
  /** Its own name, without those of its suites. */
  title: string;
  index: number;
}

/** A record of the log, with its references followed. */
export interface Query {
  site: Site;
  shape: ShapeRecord;
  scope: string;
  test?: Test;
  milliseconds: number;
  rows: number;
  flags: number;
  lists: number;
  keyHash: string;
  restHash: string;
  /** How many writes, rollbacks and changes of settings its process had run. Any of them may have changed the answer. */
  writes: number;
}

/** What a query is about, in words that outlast edits: a relation, an entity or a table. */
export function subjectOf({ site, shape }: Pick<Query, 'site' | 'shape'>): string {
  return site.relation ?? site.entity ?? shape.table ?? shape.sql;
}
