import type { Span } from '../../findings/finding';
import type { MemberRef } from '../../findings/fix';
import type { EntityId, Written } from '../../model/member';
import type { Cause, Guard, Loop } from './control';
import type { FunctionId, StepRef } from './summary';
import { NOTHING, type Term } from './terms';

export type Step = Query | Call | Insert | RelationUse | RelationChange | Keying | ArgumentRead;

export interface Site {
  span: Span;
  /** The enclosing function, such as `Harbour.moor`. With a name it makes a subject that outlasts moved lines. */
  within: string;
}

/** What every step has: where it stands, and what it depends on. */
export interface Placed extends Site {
  /** Its index among the function's steps. */
  at: number;
  /** Both are outermost first. */
  loops: readonly Loop[];
  guards: readonly Guard[];
  causes: Cause[];
  /** The loops that end with it, or once it has found something. */
  lastIn?: Loop[];
}

/** The fields that a query's condition names. */
export interface Conditions {
  equal: string[];
  other: string[];
  /** It asks for true or false, as for the one default among many. */
  hasFlag?: boolean;
}

/** What a statement is about. */
export interface Statement {
  orm: string;
  /** Absent where it is up to the caller, or out of sight. */
  entity?: EntityId;
  method: string;
  /** These two are absent where they cannot all be seen. `loads` has each path with its prefixes. */
  conditions?: Conditions;
  loads?: string[];
  /** The paths that it joins without loading, and those that its selection names. */
  joins?: string[];
  selects?: string[];
  /** The options or methods that limit its rows or give a page of them, by the ORM's names. */
  paging?: string[];
  locks?: boolean;
  isCached?: boolean;
  /** It is given a transaction, or runs on the manager of one. */
  hasTransaction?: boolean;
}

/** One call on the way to a query, with its arguments: that of a finder, or one of a builder's. */
export interface Clause {
  name: string;
  span: Span;
  args: Term[];
  guards: readonly Guard[];
}

/** A call of an ORM that reaches the database. Its span is the method's name. */
export interface Query extends Placed, Statement {
  kind: 'query';
  /** The first three read. `write` is any other statement that changes rows. */
  does: 'find' | 'load' | 'populate' | 'save' | 'flush' | 'write' | 'begin';
  call: Span;
  isAwaited: boolean;
  /** The manager or repository, and what is called on it. */
  source?: Term;
  clauses: Clause[];
  /** Where its entity is unknown, what that is worked out from. */
  entityCauses?: Cause[];
  /** Its manager is made anew for each item of a loop. */
  hasOwnManager?: boolean;
  /** A save that is given a list, or a flush after a loop of changes. */
  isBatch?: boolean;
  load?: Load;
  /** A finder that inserts the row if it finds none, and whether it does so at that isolation level. */
  orInserts?: { isSerializable: boolean };
}

/** The load of one relation of one row, whose entity is the query's. */
export interface Load {
  relation: string;
  /** It makes no query where the relation is loaded already. */
  isCached: boolean;
  /** Its options may gather many loads into one query. */
  isBatched: boolean;
  /** `absent`: the query that gave the row left it out. `untracked`: no such query is in sight. */
  presence: 'absent' | 'maybe' | 'untracked';
  /** When other code first had the row, on the walk's clock. */
  sharedAt?: number;
  /** Whether this code would take the relation from memory, if the row came with it. */
  isFixable: boolean;
  provenance?: Provenance;
  /** What to write in place of a load that queries even where the relation is loaded. */
  rewrite?: Written<string>;
}

/** A row that was made in the function is stored. Its span is where it was made. */
export interface Insert extends Placed {
  kind: 'insert';
  entity: EntityId;
  /** The fields that it is given, where all can be seen. */
  fields?: string[];
  /** The guards, and the number of loops, around the place where it was made. */
  madeUnder: readonly Guard[];
  madeAtDepth: number;
  isSerializable: boolean;
}

/** A call of one of the project's functions, or else an awaited call of anything else. Its span is the name. */
export interface Call extends Placed {
  kind: 'call';
  name: string;
  callee?: FunctionId;
  isAwaited: boolean;
  /** It is a statement of its own, so it is called for what it does and not for its result. */
  isDiscarded?: boolean;
  given: Given[];
  /** After a spread, no position is known. */
  hasSpread: boolean;
  /** What the callee's queries come to with these arguments, where they are up to them or are returned. */
  queries: { statement: Statement; at: StepRef; isReturned: boolean }[];
}

export interface Given {
  position: number;
  value: Term;
  causes: Cause[];
  /** Named arguments do not depend on each other. */
  causesByName?: ReadonlyMap<string, Cause[]>;
}

/** The query that loaded a row, and the path from what it returns to one of that row's relations. */
export interface Provenance {
  /** The step of this function that gave the row: the query, or a call that leads to it. */
  from: number;
  query: StepRef;
  entity: EntityId;
  path: string;
  /** The relations that it loads are those that the call passes on. */
  takesPaths: boolean;
}

/** Something that is done with a relation which the query in sight did not load. */
export interface RelationUse extends Placed {
  kind: 'relation';
  member: MemberRef;
  provenance: Provenance;
  /**
   * `taken` is any mention of it, where the query's selection names it. `passed` is to a parameter that needs a
   * value, and `shared` to code that is out of sight. `extended` is overwritten with what was meant to be its rows and more; `replaced` with a list of new ones.
   */
  use:
    | 'read'
    | 'optional'
    | 'tested'
    | 'demanded'
    | 'taken'
    | 'passed'
    | 'shared'
    | 'returned'
    | 'loaded'
    | 'extended'
    | 'replaced';
  /** Where a callee does it: the calls that lead there, and then its own step. */
  trace: StepRef[];
  /** Later code loads or assigns it. */
  isFilledLater?: boolean;
  /** Where an overwritten collection is saved. */
  saved?: Span;
}

/** A relation's property is changed, and its entity is saved. */
export interface RelationChange extends Placed {
  kind: 'change';
  member: MemberRef;
  saved: Span;
  /** What is put there: a row that was made here without a key, one that is stored by other code, or anything else. */
  children: ('new' | 'stored' | 'other')[];
  /** `shared` where other code had the entity, and may have stored the link. */
  owner: 'made' | 'shared' | 'own';
  isFromQuery: boolean;
  /** The properties of the entity that are assigned as well. */
  assigned: string[];
}

/** Rows are put in a map by a field. */
export interface Keying extends Placed {
  kind: 'keying';
  entity: EntityId;
  field: string;
  keeps: 'first' | 'last';
  /** The rows are a collection, or else all that a query with these conditions returns. */
  rows: { collection: MemberRef } | Conditions;
  /** By the ORM's own method, and not by a general helper. */
  byOrm: boolean;
  byPrimaryKey: boolean;
}

/** The place of one of the contract's uses. */
export interface ArgumentRead extends Placed {
  kind: 'argument';
}

export function isRead({ does }: Query): boolean {
  return does === 'find' || does === 'load' || does === 'populate';
}

/** A call's argument, which is `undefined` itself where it was left out. */
export function termAt({ given, hasSpread }: Call, position: number): Term {
  const found = given.find((each) => each.position === position);
  return hasSpread ? undefined : found ? found.value : position >= 0 ? NOTHING : undefined;
}
