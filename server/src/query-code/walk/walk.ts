import ts from 'typescript';
import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import type { Outside } from '../outside/outside';
import { noUsage, type Site } from '../usage';
import type { Cause, Guard, Loop, Read } from './events';
import { Scope, type Variable } from './scope';
import type { Closure, Held, Row } from './values';

/** One function's body being walked. */
export interface Frame {
  closure?: Closure;
  outer?: Frame;
  self: Held;
  name: string;
  returns: Held[];
  /** How many loops enclose the function itself. */
  loopDepth: number;
  /** What `break` would leave. */
  breaks?: Loop;
  run: Run;
  /** Within a followed call, how many guards enclose that call. */
  followedAt?: number;
}

/** A function with the callbacks and calls that run as a part of it. */
export interface Run {
  reads: Read[];
  /** The entities of which it makes a row. */
  made: Set<EntityId>;
  /** Changes to relations, waiting for their entity to be saved. */
  changes: { row: Row; onSave: (saved: Span) => void }[];
  /** Unloaded collections that were given an empty list, as if they had no rows. */
  emptied: { row: Row; path: string; extend: () => void }[];
}

export function newRun(): Run {
  return { reads: [], made: new Set(), changes: [], emptied: [] };
}

/** The state of walking one file in the order in which its code runs. */
export class Walk {
  readonly usage = noUsage();
  scope = new Scope();
  frame: Frame = { self: undefined, name: '', returns: [], loopDepth: 0, run: newRun() };
  loops: Loop[] = [];
  guards: Guard[] = [];
  /** The functions that are yet to be walked for their own sake. */
  readonly functions: Closure[] = [];
  /** The ORM of each manager whose type is out of sight, by the name under which it was given an entity. */
  readonly managers = new Map<string, string>();
  /** Where the names start that some query's entity has. */
  readonly fitting = new Set<number>();
  /** Judgements that wait for all the code to be seen. */
  readonly atEnd: (() => void)[] = [];
  /** For each branch being walked, what the variables that it assigns held before. */
  readonly branches: Map<Variable, Held>[] = [];
  /** Within the arguments of what may be a query. */
  isInQuery = false;
  readonly hasSaves: boolean;
  readonly #causes: Cause[] = [];
  #time = 0;

  constructor(
    readonly tree: ts.SourceFile,
    readonly outside: Outside,
    /** Whether a node has something within that may be a query. */
    readonly matters: (node: ts.Node) => boolean,
  ) {
    this.hasSaves = tree.text.includes('.save(');
  }

  get isFollowing(): boolean {
    return this.frame.followedAt !== undefined;
  }

  /** In a function that seeds or migrates, whose cost and races do not matter. */
  get runsOnce(): boolean {
    for (let frame: Frame | undefined = this.frame; frame; frame = frame.outer)
      if (/(?:^|\.)(?:seed|migrate|backfill)(?![a-z])/.test(frame.name)) return true;
    return false;
  }

  now(): number {
    return ++this.#time;
  }

  span(node: ts.Node): Span {
    return { file: this.outside.facts.file, start: node.getStart(this.tree), end: node.end };
  }

  /** The span of a name or a string, less its quotes. */
  token(node: ts.Node): Span {
    // Most tokens are names, whose start is known without a scan.
    if (ts.isIdentifier(node) && this.tree.text.startsWith(node.text, node.end - node.text.length))
      return { file: this.outside.facts.file, start: node.end - node.text.length, end: node.end };
    const span = this.span(node);
    if (ts.isStringLiteralLike(node)) {
      span.start++;
      if (!node.isUnterminated) span.end--;
    }
    return span;
  }

  site(span: Span): Site {
    return { span, within: this.frame.name };
  }

  /** Notes what the expression being walked is worked out from. */
  restOn(causes: Cause[]): void {
    for (const cause of causes) this.#causes.push(cause);
  }

  mark(): number {
    return this.#causes.length;
  }

  forgetSince(mark: number): void {
    this.#causes.length = mark;
  }

  causesSince(mark: number): Cause[] {
    return mark === this.#causes.length ? [] : [...new Set(this.#causes.slice(mark))];
  }

  inScope<T>(walk: () => T): T {
    const outer = this.scope;
    this.scope = new Scope(outer);
    const result = walk();
    this.scope = outer;
    return result;
  }
}
