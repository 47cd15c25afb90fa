import type { Span } from '../../findings/finding';
import type { Test } from './tests';

// The loops and conditions that a step sits in, and what its values are worked out from.

/** A loop's item, the result of a step, or an argument, of which one property may be meant. */
export type Cause = `loop ${number}` | `step ${number}` | `argument ${string}`;

/** The positions of what a function is given beside its arguments: `this`, and the variables around it. */
export const THIS = -1;
export const CAPTURED = -2;

export function argumentCause(position: number, property?: string): Cause {
  return property === undefined ? `argument ${position}` : `argument ${position} ${property}`;
}

export function argumentIn(cause: Cause): { position: number; property?: string } | undefined {
  if (!cause.startsWith('argument ')) return undefined;
  const [, position, property] = cause.split(' ');
  return { position: Number(position), property };
}

export function stepCause(at: number): Cause {
  return `step ${at}`;
}

export interface Loop {
  id: Cause;
  span: Span;
  /** What is looped over, in the user's words. */
  items?: string;
  /** What that list is worked out from. */
  causes: Cause[];
  /** The step that loaded the items. */
  source?: number;
  /** `few` goes over a fixed list; `batches` over chunks or pages; `open` is a `while`, which pages, retries or probes. */
  over: 'items' | 'few' | 'batches' | 'open';
  /** Its list comes from another module, with no argument and no wait, as a registry's does. */
  isImported?: boolean;
  /** Its item is used as a list, so it may be a batch under any name. */
  hasListItems?: boolean;
  /** The items are handled all at once, as under `Promise.all`. */
  concurrent: boolean;
  /** On the walk's clock. */
  startedAt: number;
  /** How many guards enclose the loop itself. */
  guardDepth: number;
  /** Its steps are those from the first up to the end. */
  firstStep: number;
  endStep: number;
}

/** What stands between the start of a function and a step: a condition, a loop's body, a callback, or a `try`, which is a mere `block` without a `catch`. */
export interface Guard {
  kind: 'condition' | 'loop' | 'block' | 'try' | 'catch' | 'transaction' | 'callback';
  causes: Cause[];
  /** The steps that are known to have found nothing. */
  empty: number[];
  /** The condition, as far as arguments decide it. */
  test?: Test;
  /** The step comes after an `if` whose other way does this. */
  otherwise?: 'throws' | 'returns' | 'jumps';
  /** It holds where a cache has no entry, or where the relation of this name is not loaded, which may be certain. */
  misses?: 'cache' | { relation: string; isCertain: boolean };
  /** It is a branch of an `if` or a `switch`, each of whose other branches has a query too, or throws. */
  isOneWayToQuery?: boolean;
  /** For a callback, the step of the call that it is given to. */
  runBy?: number;
  /** It holds every so many items. */
  counts?: boolean;
  /** Its source, where it is within a loop. */
  text?: string;
  /** Which `switch` of the function it is a clause of, and which clause. */
  clause?: [number, number];
}

export function guardOf(kind: Guard['kind']): Guard {
  return { kind, causes: [], empty: [] };
}
