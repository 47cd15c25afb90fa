// By the time a query reaches the driver, the stack seldom shows who asked for it. So the calling line is
// taken where the user's code enters the ORM or the pool, and carried along in the async context.
import type { Intent } from '../queries/log-format';
import { contexts, type Context } from './context';
import type { Query } from './drivers/observer';
import { safely, wrap, type Method } from './patch';
import { inSetup } from './scopes';
import { chainAbove, isCalledByUser, type Chain } from './stack';

/** One call by the user's code, and all that the ORM does for it. */
export interface Operation {
  chain: Chain;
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
  describe?: (self: Self, args: never) => Intent | undefined;
}

/** How many frames of an ORM may lie between the user's call and an entry. */
const DELEGATION_DEPTH = 7;

export function markEntries<Self>(target: object, methods: string[], entry: Entry<Self> = {}): void {
  for (const method of methods) {
    wrap(target, method, (original) => {
      return function wrapper(this: Self, ...args: unknown[]): unknown {
        const outer = contexts.getStore();
        const context = safely(() => contextFor(entry, outer, wrapper, this, args)) ?? outer;
        if (context === outer) return original.apply(this, args);
        return contexts.run(context, Reflect.apply, original, this, args) as unknown;
      };
    });
  }
}

function contextFor<Self>(
  { orm, role, isLowLevel, describe }: Entry<Self>,
  outer: Context | undefined,
  wrapper: Method,
  self: Self,
  args: unknown[],
): Context | undefined {
  const ongoing = outer?.operation;
  if (ongoing && role === 'internal') return { ...outer, operation: { ...ongoing, hasRead: true } };
  if (role !== 'setup' && continues(ongoing, wrapper, isLowLevel)) return outer;
  const operation = newOperation(wrapper, { orm, ...safely(() => describe?.(self, args as never)) });
  operation.hasRead = role !== undefined;
  return { scope: role === 'setup' ? inSetup : outer?.scope, operation };
}

/** The operation of a query that has reached the driver. */
export function operationAt(wrapper: Method): Operation {
  const ongoing = contexts.getStore()?.operation;
  const operation = continues(ongoing, wrapper, true) ? ongoing : newOperation(wrapper, {});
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
  if (ongoing.chain.frames.length === 0) ongoing.chain = chainAbove(wrapper);
  return true;
}

function newOperation(wrapper: Method, intent: Intent): Operation {
  return { chain: chainAbove(wrapper), intent, hasQueried: false, hasRead: false, writes: [] };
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
