import type ts from 'typescript';
import type { Constant } from '../../facts/facts';
import type { Span } from '../../findings/finding';
import type { EntityId, Written } from '../../model/member';
import type { MemberOutline } from '../outside/entities';
import type { RepositoryShape, Root } from '../outside/shape';
import type { Site } from '../usage';
import type { Cause, Loop, Read } from './events';
import type { Scope } from './scope';

/** What an expression holds. A promise is the value that it gives; `undefined` is anything at all. */
export type Held =
  | Unresolved
  | Literal
  | Closure
  | Self
  | Source
  | Builder
  | Row
  | List
  | Link
  | Check
  /** A column of an entity, or with `embed` the object that holds some. */
  | { kind: 'field' | 'embed'; row: Row; name: Written<string> }
  /** The index of a counting loop. */
  | { kind: 'counter'; loop: Loop }
  | { kind: 'external'; module: string; name: string }
  /** A condition other than equality, such as `In(ids)`. */
  | { kind: 'operator'; name: string }
  | { kind: 'other' }
  | undefined;

/** Resolving may cost the parsing of other files, so it waits until a query depends on it. */
export interface Unresolved {
  kind: 'unresolved';
  root: Root | { kind: 'annotation'; node: ts.TypeNode; scope: Scope };
  steps: string[];
  /** Where a bare name stands among the arguments of a query. */
  node?: ts.Identifier;
  /** The entity that it turned out to be, and the properties assigned on it so far. */
  row?: Row;
  assigned?: string[];
}

/** Spans are absent for what is written in another file. */
type Literal =
  | { kind: 'constant'; value: Constant; span?: Span }
  /** The fixed parts of a template. */
  | { kind: 'template'; parts: Written<string>[] }
  | ArrayLiteral
  | ObjectLiteral
  | { kind: 'either'; options: Held[] };

export interface ArrayLiteral {
  kind: 'array';
  items: Held[];
  complete: boolean;
}

export interface ObjectLiteral {
  kind: 'object';
  entries: Map<string, { key?: Span; value: Held; causes?: Cause[] }>;
  complete: boolean;
  node?: ts.ObjectLiteralExpression;
}

export interface Closure {
  kind: 'function';
  node: ts.FunctionLikeDeclaration;
  scope: Scope;
  self: Held;
  name: string;
  /** Its body has been walked for its own sake. */
  walked: boolean;
}

/** `this` in a class of the file. */
export interface Self {
  kind: 'self';
  members: (name: string) => Held;
  declared: Held;
  /** For the class itself, `this` in its instances. */
  instance?: Self;
  /** Where the class's name stands among the arguments of a query. */
  node?: ts.Identifier;
}

export type Source = (
  | { kind: 'manager'; orm: string }
  /** `scopes` is `unknown` where they may load anything. */
  | (RepositoryShape & { scopes?: 'none' | 'unknown' })
) & {
  /** The global function that gave it. */
  via?: Written<string>;
  /** The loop that makes a new one for each item. */
  madeIn?: Loop;
};

export interface Builder {
  kind: 'builder';
  orm: string;
  entity?: EntityId;
  /** Each alias with its path from the root, where it has one. An alias with two meanings has no entity. */
  aliases: Map<string, { entity?: EntityId; path?: string }>;
  joined: string[];
  /** Absent once the builder has been used in a way that is not understood. */
  loads?: string[];
  selects: boolean;
  filters: boolean;
}

/** A place in the result of a query: `path` is empty, or ends in a dot. */
export interface Origin {
  read: Read;
  path: string;
}

export interface Row {
  kind: 'row';
  entity: EntityId;
  origin?: Origin;
  /** The to-one relation that holds it. */
  via?: Link;
  /** The first of a query's rows, which is absent only if there are none. */
  isFirst?: boolean;
  /** Made here, and not in the database when it was. */
  made?: Site & { hasKey: boolean; values: Held; afterEmpty?: Read };
  /** Saved, or given to code that may save it. */
  stored?: boolean;
  escaped?: boolean;
  /** It has been put in a relation. */
  placed?: boolean;
  assigned?: string[];
  /** What has been put in its relations. */
  children?: Map<string, Held[]>;
}

export interface List {
  kind: 'list';
  item: Held;
  /** The query whose whole result it is, or the relation. */
  whole?: Read | Link;
  /** The list that a `map` made it from. */
  mappedFrom?: List;
}

/** A relation's property, before anything has relied on its being loaded. */
export interface Link {
  kind: 'link';
  row: Row;
  member: MemberOutline;
  span: Span;
}

/** A value whose truth tells that some queries found nothing. */
export interface Check {
  kind: 'check';
  emptyIfTrue: Read[];
  emptyIfFalse: Read[];
}

export function textOf(held: Held): string | undefined {
  return held?.kind === 'constant' && typeof held.value === 'string' ? held.value : undefined;
}

export function isNothing(held: Held): boolean {
  return held?.kind === 'constant' && !held.value;
}

/** Each value that it may be. */
export function optionsOf(held: Held): Held[] {
  return held?.kind === 'either' ? held.options : [held];
}

/** The items of a list, or else the value itself. */
export function partsOf(held: Held): Held[] {
  return held?.kind === 'array' ? held.items : [held?.kind === 'list' ? held.item : held];
}

export function objectOf(entries: Record<string, Held>): ObjectLiteral {
  return {
    kind: 'object',
    entries: new Map(Object.entries(entries).map(([key, value]) => [key, { value }])),
    complete: true,
  };
}

export function childrenOf({ row, member }: Link): Held[] {
  return row.children?.get(member.path) ?? [];
}
