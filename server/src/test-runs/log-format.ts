// The query log: one JSON Lines file for each process or thread. See docs/query-log.md.
import type { QueryKind } from './sql/shape';

export const LOG_VERSION = 1;
export const LOG_EXTENSION = '.jsonl';

/** How `ormlens run` tells the collector where to write, and what paths are relative to. */
export const RUN_FOLDER_VARIABLE = 'ORMLENS_RUN_FOLDER';
export const ROOT_VARIABLE = 'ORMLENS_ROOT';

export interface Frame {
  /** Relative to the project's root in a log, and absolute once read. */
  file: string;
  line: number;
  column: number;
  /** Where its function starts in the compiled code, which tells the functions of a file apart. */
  function: string;
  /** It was waiting at an `await`, and not on the stack. */
  awaiting?: true;
}

/** What a call into an ORM is known to do. */
export interface Intent {
  orm?: string;
  /** The entity that it reads. */
  entity?: string;
  lazy?: true;
  /** Such as `Depot.arrivals`. */
  relation?: string;
}

export interface SiteRecord extends Intent {
  type: 'site';
  /** The user's frames, innermost first. */
  frames: Frame[];
}

export interface ShapeRecord {
  type: 'shape';
  sql: string;
  kind: QueryKind;
  table?: string;
}

export interface TestRecord {
  type: 'test';
  /** The names of its suites and its own, joined by spaces. */
  name: string;
  title: string;
  file?: string;
}

/** The query before it broke a unique constraint. */
export interface ViolationRecord {
  type: 'violation';
  table?: string;
  constraint?: string;
  columns: string[];
  cause?: 'same-save' | 'insert-before-delete';
}

/** A scope's id starts with the letter of its kind. */
export const SCOPE_LETTERS = { request: 'r', test: 't', process: 'p', setup: 's' } as const;
export type ScopeKind = keyof typeof SCOPE_LETTERS;

export const Flag = {
  failed: 1,
  /** It returned something other than no row, a zero or false. */
  found: 2,
  /** The ORM ran it for its own ends: inside a save, or after the first read of one call. */
  internal: 4,
  /** It started before the previous query of its shape had ended. */
  concurrent: 8,
  /** The same query gave another result just before. */
  changed: 16,
} as const;

/** Sites, shapes and tests are numbered from 0 in the order of their records. -1 is no test. */
export type QueryRecord = [
  site: number,
  shape: number,
  scope: string,
  test: number,
  microseconds: number,
  rows: number,
  flags: number,
  lists: number,
  keyHash: string,
  restHash: string,
];

export type Definition = SiteRecord | ShapeRecord | TestRecord;
export type LogRecord = { type: 'log'; version: number } | Definition | ViolationRecord | QueryRecord;
