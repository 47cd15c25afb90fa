import ts from 'typescript';
import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import { startOf } from '../../source/parse';
import type { Outside } from '../outside/outside';
import type { ArgumentUse, Contract, Parameter, SharedQuery } from '../summary/contract';
import type { Cause, Guard, Loop } from '../summary/control';
import type { Names } from '../summary/names';
import type { Call, Placed, Site, Step } from '../summary/steps';
import type { FunctionId } from '../summary/summary';
import { seenFromWithin } from './outer';
import type { Read } from './reads';
import { Scope, type Variable } from './scope';
import type { Closure, Held, Row } from './values';

/** What the walks of one file's functions share. None of them changes it. */
export interface FileContext {
  tree: ts.SourceFile;
  outside: Outside;
  /** Whether a node has something within that may be a query. */
  matters: (node: ts.Node) => boolean;
}

/** The body of the function, or of a callback that runs as a part of it. */
export interface Frame {
  closure?: Closure;
  outer?: Frame;
  self: Held;
  name: string;
  returns: { value: Held; guards: readonly Guard[] }[];
  /** How many loops enclose the body itself. */
  loopDepth: number;
  /** What `break` would leave. */
  breaks?: Loop;
}

const NONE: readonly never[] = [];

/** The state of walking one function, or a file's top level, in the order in which its code runs. */
export class Walk implements FileContext {
  readonly tree: ts.SourceFile;
  readonly outside: Outside;
  readonly matters: FileContext['matters'];

  // What goes into the summary.
  readonly steps: Step[] = [];
  readonly names: Names = { paths: [], models: [], scopes: [], api: [] };
  readonly parameters: Parameter[] = [];
  readonly uses = new Map<string, ArgumentUse>();
  /** The positions of the arguments that code out of sight has had. */
  readonly lostArguments = new Set<number>();
  tracksThis = false;

  scope = new Scope();
  frame: Frame = { self: undefined, name: '', returns: [], loopDepth: 0 };
  readonly loops: Loop[] = [];
  readonly guards: Guard[] = [];
  /** The text of each loop's condition, and the list that it goes over. */
  readonly loopConditions = new Map<Loop, string>();
  readonly loopedOver = new Map<Loop, Held>();
  /** The loops within which a loop has changed entities so far. */
  readonly writingLoops = new Set<Loop | undefined>();
  /** For each branch being walked, what the variables that it assigns held before. */
  readonly branches: Map<Variable, Held>[] = [];
  /** The expression of the latest statement, less its `await`. */
  discarded?: ts.Expression;
  /** Within the arguments of what may be a query. */
  isInQuery = false;
  /** While a callee's query is made again with the arguments of a call. */
  replaying?: { call: Call; query?: SharedQuery; isReturned?: boolean };

  /** The functions that are written in this one. */
  readonly functions: Closure[] = [];
  readonly reads: Read[] = [];
  /** The entities of which it makes a row. */
  readonly made = new Set<EntityId>();
  /** Changes to relations, waiting for their entity to be saved. */
  readonly changes: { row: Row; onSave: (saved: Span) => void }[] = [];
  /** Unloaded collections that were given an empty list, as if they had no rows. */
  readonly emptied: { row: Row; path: string; extend: () => void }[] = [];
  /** The ORM of each manager whose type is out of sight, by the name under which it was given an entity. */
  readonly managers = new Map<string, string>();
  /** What can be told only when all of the function has been seen. */
  readonly atEnd: (() => void)[] = [];

  readonly #outer = new Map<Variable, Variable>();
  readonly #causes: Cause[] = [];
  #time = 0;

  constructor(
    readonly id: FunctionId,
    file: FileContext,
    /** Absent for a function that cannot be summarised before this one. */
    readonly contractOf: (callee: FunctionId) => Contract | undefined,
  ) {
    this.tree = file.tree;
    this.outside = file.outside;
    this.matters = file.matters;
  }

  /** A variable of the code around the function is a copy, so that no walk changes what another sees. */
  variable(name: string): Variable | undefined {
    const found = this.scope.find(name);
    if (!found || found.owner === this) return found;
    let copy = this.#outer.get(found);
    if (!copy) this.#outer.set(found, (copy = seenFromWithin(name, found, this)));
    return copy;
  }

  now(): number {
    return ++this.#time;
  }

  span(node: ts.Node): Span {
    return { file: this.outside.facts.file, start: startOf(node, this.tree), end: node.end };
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

  /** Adds a step where the walk stands. */
  add<T extends Step>(span: Span, causes: Cause[], own: Omit<T, keyof Placed>): T {
    const step = own as T;
    step.at = this.steps.length;
    step.span = span;
    step.within = this.frame.name;
    step.loops = this.loops.length > 0 ? [...this.loops] : NONE;
    step.guards = this.guardsNow();
    step.causes = causes;
    this.steps.push(step);
    return step;
  }

  guardsNow(): readonly Guard[] {
    return this.guards.length > 0 ? [...this.guards] : NONE;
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
    const causes = this.#causes.slice(mark);
    return causes.length > 1 ? [...new Set(causes)] : causes;
  }

  inScope<T>(walk: () => T): T {
    const outer = this.scope;
    this.scope = new Scope(outer);
    const result = walk();
    this.scope = outer;
    return result;
  }
}
