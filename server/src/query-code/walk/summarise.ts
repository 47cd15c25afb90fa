import type ts from 'typescript';
import { contractFrom } from '../calls/contract-from';
import type { Outside } from '../outside/outside';
import { landmarksIn } from '../project/candidates';
import type { Contract } from '../summary/contract';
import type { FunctionId, Summary } from '../summary/summary';
import { walkFunction } from './functions';
import { walkStatements } from './statements';
import type { Closure } from './values';
import { Walk, type FileContext } from './walk';

/** Functions within a function are summarised on the call stack, this many at a time. */
const MAX_NESTING = 12;

export interface TopLevel {
  context: FileContext;
  summary: Summary;
  /** The functions that it declares, each with the variables in its sight. */
  functions: ReadonlyMap<FunctionId, Closure>;
}

/** At first the top level asks about no callee, since every function of the file needs it before its own walk. */
export function summariseTopLevel(
  tree: ts.SourceFile,
  statements: readonly ts.Statement[],
  outside: Outside,
  ask: (callee: FunctionId) => Contract | undefined = () => undefined,
): TopLevel {
  let landmarks: number[] | undefined;
  const context: FileContext = {
    tree,
    outside,
    matters: (node) => hasWithin((landmarks ??= landmarksIn(tree.text)), node),
  };
  const walk = new Walk(`${outside.facts.file}#`, context, ask);
  walkStatements(statements, walk);
  const functions = new Map(
    walk.functions.filter(({ isInlined }) => !isInlined).map((each) => [each.id, each]),
  );
  return { context, summary: summaryOf(walk), functions };
}

/** Summarises a function and those within it that it calls or that are roots. `ask` gives the contract of any other. */
export function summariseUnit(
  outermost: Closure,
  context: FileContext,
  ask: (callee: FunctionId) => Contract | undefined,
  isRoot: (closure: Closure) => boolean,
): Map<FunctionId, Summary> {
  const summaries = new Map<FunctionId, Summary>();
  const begun = new Set<FunctionId>();
  const inner = new Map<FunctionId, Closure>();
  /** The walks that are under way, each with how many of its functions are in `inner`. */
  const open = new Map<Walk, number>();

  const takeStock = (): void => {
    for (const [walk, count] of open) {
      for (const closure of walk.functions.slice(count)) inner.set(closure.id, closure);
      open.set(walk, walk.functions.length);
    }
  };
  const contractOf = (id: FunctionId): Contract | undefined => {
    takeStock();
    const closure = inner.get(id);
    if (!closure && !begun.has(id)) return ask(id);
    if (closure && open.size < MAX_NESTING) summarise(closure);
    return summaries.get(id)?.contract;
  };
  const summarise = (closure: Closure): void => {
    if (begun.size === begun.add(closure.id).size) return;
    const walk = new Walk(closure.id, context, contractOf);
    open.set(walk, 0);
    walkFunction(closure, walk);
    takeStock();
    open.delete(walk);
    summaries.set(closure.id, summaryOf(walk, closure));
  };

  summarise(outermost);
  for (const closure of inner.values()) if (!closure.isInlined && isRoot(closure)) summarise(closure);
  return summaries;
}

function summaryOf(walk: Walk, closure?: Closure): Summary {
  const contract = contractFrom(walk);
  for (const finish of walk.atEnd) finish();
  const { id, steps, names } = walk;
  return {
    id,
    name: closure?.name ?? '',
    steps,
    names,
    contract,
    isCommand: closure?.isCommand ?? !closure,
    resolves: closure?.resolves,
  };
}

/** `places` ascend. */
function hasWithin(places: number[], { pos, end }: ts.Node): boolean {
  let [low, high] = [0, places.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((places[middle] ?? 0) < pos) low = middle + 1;
    else high = middle;
  }
  return (places[low] ?? Infinity) < end;
}
