// By the time a query reaches the driver, the stack seldom shows who asked for it. So the calling line is
// taken where the user's code enters the ORM or the pool, and carried along in the async context.
import type { Frame, Intent } from '../test-runs/log-format';
import { contexts, type Context } from './context';
import type { Query } from './drivers/observer';
import { safely, wrap, type Method } from './patch';
import { inSetup } from './scopes';
import { chainOf, isCalledByUser, stackAbove, type Chain } from './stack';

/** One call by the user's code, and all that the ORM does for it. */
export interface Operation {
  chain: Chain;
  orm?: string;
  intent: Intent;
  /** A query of it has reached the driver. */
  hasQueried: boolean;
  /** Any further read is the ORM's own business. */
  hasRead: boolean;
  writes: Query[];
  /** The tables from which this save has yet to delete. */
  pendingDeletes?: () => string[];
}

export interface Entry<Self = never> {
  orm?: string;
  /** Reads inside a `write` or `internal` call are the ORM's own. Nothing inside `setup` is reported. */
  role?: 'write' | 'internal' | 'setup';
  /** It lies under other entries, and a user who calls it does so directly. */
  isLowLevel?: boolean;
  describe?: (self: Self, args: never, caller: Frame | undefined) => Intent | undefined;
}

/** How many frames of an ORM may lie between the user's call and an entry. */
const DELEGATION_DEPTH = 7;

export function markEntries<Self>(target: object, methods: string[], entry: Entry<Self> = {}): void {
  for (const method of methods) {
    wrap(target, method, (original) => {
      return function wrapper(this: Self, ...args: unknown[]): unknown {
        const outer = contexts.getStore();
        let context = outer;
        try {
          // V8 also pays for the frames that it leaves out of a stack, so there are none to spare here.
          context =
            withinOngoing(entry, outer, wrapper) ?? newContext(entry, stackAbove(wrapper), this, args);
        } catch {
          // The call goes on as it would without the collector.
        }
        if (context === outer) return original.apply(this, args);
        return contexts.run(context, Reflect.apply, original, this, args) as unknown;
      };
    });
  }
}

/** The context of a call that is part of the operation under way. */
function withinOngoing<Self>(
  { role, isLowLevel }: Entry<Self>,
  outer: Context | undefined,
  wrapper: Method,
): Context | undefined {
  const ongoing = outer?.operation;
  if (ongoing && role === 'internal') return { scope: outer.scope, operation: { ...ongoing, hasRead: true } };
  return role !== 'setup' && continues(ongoing, wrapper, isLowLevel) ? outer : undefined;
}

function newContext<Self>(
  { orm, role, describe }: Entry<Self>,
  stack: NodeJS.CallSite[],
  self: Self,
  args: unknown[],
): Context {
  const chain = chainOf(stack);
  const operation = newOperation(
    chain,
    orm,
    describe && safely(() => describe(self, args as never, chain.frames[0])),
  );
  operation.hasRead = role !== undefined;
  return { scope: role === 'setup' ? inSetup : contexts.getStore()?.scope, operation };
}

/** The operation of a query that has reached the driver. */
export function operationAt(wrapper: Method): Operation {
  const ongoing = contexts.getStore()?.operation;
  const operation = continues(ongoing, wrapper, true) ? ongoing : newOperation(chainOf(stackAbove(wrapper)));
  operation.hasQueried = true;
  return operation;
}

/** An ORM calls its own entries, but so does the user's code, from the callbacks that the ORM runs. */
function continues(
  ongoing: Operation | undefined,
  wrapper: Method,
  isLowLevel = false,
): ongoing is Operation {
  if (!ongoing) return false;
  // The first query of an operation is its own, which spares most queries a second look at the stack.
  const isOnItsWay = isLowLevel && !ongoing.hasQueried;
  if (!isOnItsWay && isCalledByUser(wrapper, isLowLevel ? 1 : DELEGATION_DEPTH)) return false;
  // A thenable, such as a query builder that is awaited, starts with none of the user's frames in sight.
  if (ongoing.chain.frames.length === 0) ongoing.chain = chainOf(stackAbove(wrapper));
  return true;
}

function newOperation(chain: Chain, orm?: string, intent: Intent = {}): Operation {
  return { chain, orm, intent, hasQueried: false, hasRead: false, writes: [] };
}

/** Lets a save that is under way tell which tables it will delete from. */
export function watchDeletes<Self>(target: object, method: string, tables: (self: Self) => string[]): void {
  wrap(
    target,
    method,
    (original) =>
      function (this: Self, ...args: unknown[]) {
        const operation = contexts.getStore()?.operation;
        if (operation) operation.pendingDeletes = () => tables(this);
        return original.apply(this, args);
      },
  );
}
