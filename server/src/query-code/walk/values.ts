import type ts from 'typescript';
import type { Constant } from '../../facts/facts';
import type { Span } from '../../findings/finding';
import type { EntityId, Written } from '../../model/member';
import type { MemberOutline } from '../outside/entities';
import type { NamedRoot, RepositoryShape } from '../outside/shape';
import type { Cause, Guard, Loop } from '../summary/control';
import type { Clause, Site } from '../summary/steps';
import type { FunctionId, ResolvedField } from '../summary/summary';
import type { Argument, Spread } from '../summary/terms';
import type { Read } from './reads';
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
  /** `plain` is a parameter of a primitive type, and `unknown` one without a type. */
  root: NamedRoot | { kind: 'annotation'; node: ts.TypeNode; scope: Scope } | { kind: 'plain' | 'unknown' };
  steps: string[];
  /** Which of the function's arguments it is, or is a part of. */
  argument?: Argument;
  /** Where the argument's last name is written. */
  span?: Span;
  /** Where a bare name stands among the arguments of a query. */
  node?: ts.Identifier;
  /** The entity or builder that it turned out to be, and the properties assigned on it so far. */
  found?: Row | Builder;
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

interface Parts {
  complete: boolean;
  /** The arguments that are spread into it, which a caller can fill in. With `isWhole`, nothing else is missing. */
  spreads?: Spread<Held>[];
  isWhole?: boolean;
}

export interface ArrayLiteral extends Parts {
  kind: 'array';
  items: Held[];
}

export interface ObjectLiteral extends Parts {
  kind: 'object';
  entries: Map<string, { key?: Span; value: Held; causes?: Cause[] }>;
  node?: ts.ObjectLiteralExpression;
}

export interface Closure {
  kind: 'function';
  id: FunctionId;
  node: ts.FunctionLikeDeclaration;
  scope: Scope;
  /** The walk of the function that it is written in. */
  owner: object;
  self: Held;
  name: string;
  /** It has been walked as a part of the function that it is written in. */
  isInlined?: boolean;
  isCommand?: boolean;
  /** A decorator keeps its results. */
  isMemoised?: boolean;
  resolves?: ResolvedField;
}

/** `this` in a class of the file. */
export interface Self {
  kind: 'self';
  members: (name: string, self: Self) => Held;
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
  /** It belongs to a transaction's callback. */
  isTransaction?: boolean;
  /** Where its entity is unknown, the values from which a caller may tell it, and what those are worked out from. */
  of?: Held[];
  entityCauses?: Cause[];
  /** The members that `extend` gave it. */
  extension?: ObjectLiteral;
};

export interface Builder {
  kind: 'builder';
  orm: string;
  entity?: EntityId;
  /** What it was made from, and the calls so far. `openedAt` is how many there were when other code got it. */
  source?: Source;
  clauses: Clause[];
  openedAt?: number;
  /** Its statement changes rows. */
  writes?: boolean;
  isOpen?: boolean;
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
  argument?: Argument;
  /** The to-one relation that holds it. */
  via?: Link;
  /** The first of a query's rows, which is absent only if there are none. */
  isFirst?: boolean;
  /** Made here, and not in the database when it was. */
  made?: Site & { hasKey: boolean; values: Held; guards: readonly Guard[]; loopDepth: number };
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
  argument?: Argument;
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

/** Whether an argument that is spread into an object later may stand in place of an entry. */
export function isReplaceable({ spreads }: ObjectLiteral, name: string): boolean {
  return spreads?.some(({ over }) => over.includes(name)) === true;
}

/** An entry has been written after the spreads so far. */
export function overrideSpreads({ spreads = [] }: ObjectLiteral, name: string): void {
  for (const spread of spreads) spread.over = spread.over.filter((each) => each !== name);
}

/** Other code may add to a literal from here on. */
export function openUp(literal: ArrayLiteral | ObjectLiteral): void {
  literal.complete = literal.isWhole = false;
}

export function isSameSource(a: Held, b: Held): boolean {
  return a?.kind === 'repository' ? b?.kind === 'repository' && a.entity === b.entity : a?.kind === b?.kind;
}

/** All are made here, so that they have one shape, which V8 reads faster. */
export function unresolved(
  root: Unresolved['root'],
  steps: string[],
  argument?: Argument,
  span?: Span,
): Unresolved {
  return {
    kind: 'unresolved',
    root,
    steps,
    argument,
    span,
    node: undefined,
    found: undefined,
    assigned: undefined,
  };
}
