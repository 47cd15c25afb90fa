import type ts from 'typescript';

/** One way of writing options. It is good for one edit, since that leaves its nodes stale. */
export interface WrittenOptions {
  /** Absent where the option is not written here. */
  find(option: string): ts.Expression | undefined;
  set(option: string, value: string): void;
  /** Tells whether the option was written here. */
  unset(option: string): boolean;
}
