/** A position in the user's source, counted from 1. The path is absolute, in this checkout. */
export interface CallSite {
  file: string;
  line: number;
  column: number;
}

/** All the queries of one SQL shape from one chain of user frames. */
export interface QueryGroup {
  /** The shape, with no values. */
  sql: string;
  count: number;
  milliseconds: number;
  rows: number;
  /** For a lazy load, such as `Depot.arrivals`. */
  relation?: string;
  /** Innermost first; empty where no user frame was found. */
  frames: CallSite[];
  /** How many of the queries each test ran, by index into `RunSummary.tests`. */
  byTest: Map<number, number>;
}

export interface TestSummary {
  /** The names of its suites and its own, joined by spaces. */
  name: string;
  file?: string;
  queries: number;
  milliseconds: number;
}

/** What is kept of a run once its log has been read. Its size depends on the code, not on the queries. */
export interface RunSummary {
  queries: number;
  groups: QueryGroup[];
  tests: TestSummary[];
  /** `hashLines` of each file with a frame or a test, as it was then, so that its lines can be followed. */
  lineHashes: Map<string, string[]>;
}

/** The files that have a frame or a test. */
export function filesOf({ groups, tests }: RunSummary): Set<string> {
  const framed = groups.flatMap(({ frames }) => frames.map(({ file }) => file));
  return new Set([...framed, ...tests.flatMap(({ file }) => file ?? [])]);
}

export function formatMilliseconds(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}
