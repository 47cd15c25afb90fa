import type { Severity } from '../findings/finding';

export type RuleSettings = Record<string, Severity | 'off'>;

export interface Override {
  files: string[];
  rules: RuleSettings;
}

export interface Thresholds {
  /** Repeats of a finder that make an N+1. */
  nPlusOne: number;
  lazyLoad: number;
  duplicateQuery: number;
}

export interface Budget {
  maxQueries: number;
  /** Globs over test files; all files when absent. */
  files?: string[];
  /** Text that the test's full name must contain; all tests when absent. */
  test?: string;
}

/** An ormlens.config.json with its defaults filled in. The nearest one above a file applies to it. */
export interface Config {
  /** The folder that globs are relative to. */
  folder: string;
  rules: RuleSettings;
  overrides: Override[];
  ignore: string[];
  /** The major version in use by ORM name, where package.json does not tell. */
  versions: Partial<Record<string, number>>;
  database?: 'postgres' | 'mysql' | 'sqlite' | 'mssql' | 'oracle' | 'mongodb';
  naming?: 'default' | 'snake-case' | 'custom';
  /**
   * A project's own decorators, each with the ORM's decorator that takes the same arguments, such as
   * `"Owns": "typeorm.OneToMany"`, or `"none"` for one that maps nothing.
   */
  decorators: Record<string, string>;
  thresholds: Thresholds;
  /** The last budget that matches a test applies. */
  budgets: Budget[];
}

export type ConfigLookup = (file: string) => Config;

export function defaultConfig(folder: string): Config {
  return {
    folder,
    rules: {},
    overrides: [],
    ignore: [],
    versions: {},
    decorators: {},
    thresholds: { nPlusOne: 3, lazyLoad: 2, duplicateQuery: 3 },
    budgets: [],
  };
}
