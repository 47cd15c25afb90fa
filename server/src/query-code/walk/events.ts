import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import type { Conditions, LoopSite, RepeatedQuery } from '../usage';

// What happens during a walk. These change as later code shows more, and are judged when the walk ends.

/** A query or a lazy load, and what has become of its result. */
export interface Read {
  kind: 'read';
  span: Span;
  /** The finder's name. */
  name?: Span;
  entity: EntityId;
  orm: string;
  /** The relation paths that it loads, with their prefixes. Absent where they cannot all be seen. */
  loads?: Set<string>;
  /** Whose eager relations it loads: `nested` leaves out those of its own entity. */
  eager: 'all' | 'nested' | 'none';
  /** Absent where they cannot all be seen. */
  conditions?: Conditions;
  /** Its options are its own call's, so that a relation can be added there. */
  isFinder: boolean;
  locks: boolean;
  /** It asks for true or false, as for the one default among many. */
  hasFlag?: boolean;
  /** It gives a list, so that one of its rows being absent tells nothing. */
  isList?: boolean;
  /** How many loops enclose it. */
  loops?: number;
  /** For the load of a relation, how a recursion over it would be reported. */
  repeat?: Omit<RepeatedQuery, 'loop' | 'concurrent'>;
  /** When its result first went where it cannot be followed. */
  escapedAt?: number;
  /** Relation paths that later code has loaded or assigned, and those that it has tested. */
  filled: Set<string>;
  tested: Set<string>;
}

export interface Loop {
  kind: 'loop';
  site: LoopSite;
  /** `few` goes over a fixed list; `batches` over chunks or pages; `open` is a `while`, which pages, retries or probes. */
  over: 'items' | 'few' | 'batches' | 'open';
  /** Its item is used as a list, so it may be a batch under any name. */
  hasListItems?: boolean;
  /** A loop within it changes entities. */
  hasWritingLoop?: boolean;
  concurrent: boolean;
  /** The text of a `for`'s condition. */
  condition?: string;
  startedAt: number;
  /** How many guards enclose the loop itself. */
  guardDepth: number;
  /** What has run in it so far. */
  passes: Pass[];
}

/** A query or a save within a loop. */
export interface Pass {
  read?: Read;
  guards: Guard[];
  /** The loop ends with it, or once it has found something. */
  isLast: boolean;
}

/** What a value was worked out from. */
export type Cause = Read | Loop;

/** A condition, or a `try`, around the code being walked. */
export interface Guard {
  causes: Cause[];
  /** The queries that are known to have found nothing. */
  empty: Read[];
  /** Its source, where it is within a loop. */
  text?: string;
  /** The property that it tests, as in `post.author ?? …`. */
  property?: string;
  /** The positions of a `switch` and of one of its clauses. */
  clause?: [number, number];
  /** `count` holds every so many items; `miss` where a cache has no entry; `try` keeps a failure from the other items; `never` is ruled out by the arguments of a followed call. */
  nature?: 'count' | 'miss' | 'try' | 'catch' | 'transaction' | 'never';
}

export function newRead(span: Span, entity: EntityId, orm: string): Read {
  return {
    kind: 'read',
    span,
    entity,
    orm,
    loads: new Set(),
    eager: 'all',
    isFinder: false,
    locks: false,
    filled: new Set(),
    tested: new Set(),
  };
}
