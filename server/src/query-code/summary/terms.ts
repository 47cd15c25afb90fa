import type { Constant } from '../../facts/facts';
import type { EntityId } from '../../model/member';
import type { NamedRoot, RepositoryShape } from '../outside/shape';

/** A value as a function's callers can know it. It has no positions. `undefined` is anything at all. */
export type Term =
  | ({ kind: 'argument' } & Argument)
  | { kind: 'constant'; value: Constant }
  | { kind: 'array'; items: Term[]; spreads: Term[]; complete: boolean }
  | { kind: 'object'; entries: [string, Term][]; spreads: Spread<Term>[]; complete: boolean }
  | { kind: 'either'; options: Term[] }
  /** Something at the top of a file, which is looked up when it is needed. */
  | { kind: 'declared'; root: NamedRoot; steps: string[] }
  | { kind: 'manager'; orm: string; isTransaction?: boolean }
  /** Where its entity is unknown, one of `of` may tell it. */
  | (RepositoryShape & { scopes?: 'none' | 'unknown'; isTransaction?: boolean; of: Term[] })
  | { kind: 'builder'; recipe: Recipe }
  /** `query` is the id of one of the contract's queries, and `path` leads from its rows to this one. */
  | { kind: 'row'; entity: EntityId; origin?: { query: number; path: string }; isFirst?: boolean }
  | { kind: 'list'; item: Term; wholeOf?: number }
  /** Falsy where that query found nothing. */
  | { kind: 'tally'; query: number }
  | { kind: 'operator'; name: string }
  | { kind: 'function' }
  | { kind: 'other' }
  | undefined;

/** An argument, or a part of one. */
export interface Argument {
  position: number;
  path: string[];
  /** What stands in for an undefined value, by the number of steps that lead to it. */
  defaults?: Record<number, Term>;
}

export interface Spread<Value> {
  value: Value;
  /** The keys that were written before it, which it may replace. */
  over: string[];
  /** The keys that a rest pattern took out. */
  omits: string[];
}

/** The calls that make a query: one of a finder, or those of a builder. */
export interface Recipe {
  source: Term;
  calls: { name: string; args: Term[] }[];
  /** How many calls had been made when other code got the builder. */
  openedAt?: number;
}

export const NOTHING = { kind: 'constant', value: undefined } as const;

export function isUndefined(value: { kind: string; value?: unknown } | undefined): boolean {
  return value?.kind === 'constant' && value.value === undefined;
}

export function withDefault<T extends Argument>(argument: T, fallback: Term): T {
  return { ...argument, defaults: { [argument.path.length]: fallback, ...argument.defaults } };
}
