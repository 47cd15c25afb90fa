import type { Span } from '../findings/finding';
import type { MemberRef } from '../findings/fix';
import type { RemovedApi } from '../model/behaviour';
import type { EntityGraph } from '../model/graph';
import type { EntityId, Written } from '../model/member';
import type { PathMention } from './path-mention';
import type { SideFiles } from './side-files';

// What query code does with entities, as plain data. Entities go by id, so that it outlasts a new graph.

export interface Site {
  span: Span;
  /** The enclosing function, such as `Harbour.moor`. With a name it makes a subject that outlasts moved lines. */
  within: string;
}

/** The query that loaded an entity, and the path from what it returns to one of that entity's relations. */
export interface Provenance {
  query: Span;
  entity: EntityId;
  path: string;
}

export interface LoopSite {
  span: Span;
  /** What is looped over, in the user's words. Absent for a recursion. */
  items?: string;
  /** The query that loaded the items. */
  source?: Span;
}

/** A finder, or a load of `relation`, that runs once per item. */
export interface RepeatedQuery extends Site {
  entity: EntityId;
  method: string;
  loop: LoopSite;
  relation?: string;
  provenance?: Provenance;
  /** A load that queries even where the relation is loaded, and what to write in its place. */
  rewrite?: Written<string>;
  /** The items are handled all at once, as under `Promise.all`. */
  concurrent: boolean;
}

export interface RepeatedSave extends Site {
  orm: string;
  method: string;
  loop: LoopSite;
}

/** A use of a relation that the query in sight did not load. */
export interface UnloadedUse extends Site {
  member: MemberRef;
  provenance: Provenance;
  /** `extended` is overwritten with what was meant to be its rows and more; `replaced` with a list of new ones. */
  use: 'dereferenced' | 'returned' | 'extended' | 'replaced';
  /** Where an overwritten collection is saved. */
  saved?: Span;
}

/** A relation's property is changed and its entity is saved, and nothing else in sight stores the link. */
export interface RelationWrite extends Site {
  member: MemberRef;
  saved: Span;
  /** What is put there was made here, and is never saved itself. */
  isNew: boolean;
  /** The query that loaded the entity is in sight. */
  isFromQuery: boolean;
  /** The properties of the entity that are assigned as well. */
  assigned: string[];
}

/** A search by `fields` that is followed, where it finds nothing, by an insert. */
export interface GuardedInsert extends Site {
  entity: EntityId;
  fields: string[];
  insert: Span;
}

/** The fields that a query's condition names. */
export interface Conditions {
  equal: string[];
  other: string[];
}

export interface KeyedRows extends Site {
  entity: EntityId;
  field: string;
  keeps: 'first' | 'last';
  /** The rows are a collection, or else all that a query with these conditions returns. */
  rows: { collection: MemberRef } | Conditions;
  /** By the ORM's own method, and not by a general helper. */
  byOrm: boolean;
  byPrimaryKey: boolean;
}

/** A name in a path that is no member of its entity, or a column where a relation must stand. */
export interface StrayName extends PathMention, Site {
  /** The option or method that it is given to. */
  option: string;
  /** It reaches the database as it is, so a column's name will do. */
  mayBeColumn: boolean;
}

/** A model that is included, and to which `entity` has no relation. */
export interface StrayModel extends Site {
  entity: EntityId;
  model: EntityId;
}

export interface ScopeName extends Site {
  entity: EntityId;
  name: string;
}

export interface ApiCall {
  span: Span;
  entity: EntityId;
  kind: RemovedApi['kind'];
  name: string;
}

export interface FileUsage {
  mentions: PathMention[];
  strayNames: StrayName[];
  strayModels: StrayModel[];
  scopeNames: ScopeName[];
  /** Uses of API that some version has removed. */
  apiCalls: ApiCall[];
  repeatedQueries: RepeatedQuery[];
  repeatedSaves: RepeatedSave[];
  unloadedUses: UnloadedUse[];
  relationWrites: RelationWrite[];
  guardedInserts: GuardedInsert[];
  keyedRows: KeyedRows[];
}

export function noUsage(): FileUsage {
  return {
    mentions: [],
    strayNames: [],
    strayModels: [],
    scopeNames: [],
    apiCalls: [],
    repeatedQueries: [],
    repeatedSaves: [],
    unloadedUses: [],
    relationWrites: [],
    guardedInserts: [],
    keyedRows: [],
  };
}

/** Most query code gives a rule nothing to judge. */
export function isSuspect(usage: FileUsage): boolean {
  const keyedRows = usage.keyedRows.filter(({ byPrimaryKey }) => !byPrimaryKey);
  return Object.values({ ...usage, keyedRows, mentions: [] }).some(({ length }) => length > 0);
}

/** What the rules on query code read. */
export interface Usage {
  graph: EntityGraph;
  files: FileUsage[];
  /** Those of `files` that serve the application: no tests, migrations or seeds. */
  serving: FileUsage[];
  /** Whether any source file of the project, or any of its side files, has such text. */
  shows: (sign: RegExp | undefined, where?: SideFiles) => boolean;
}
