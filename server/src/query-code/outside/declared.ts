import type { Evaluator } from '../../facts/evaluator';
import type { Expression, TypeDeclaration, TypeExpression } from '../../facts/facts';
import type { ClassValue, Value } from '../../facts/values';
import type { Entity } from '../../model/entity';
import type { EntityId } from '../../model/member';

/** A type, with what its type parameters stand for. */
export interface Typed {
  kind: 'typed';
  type: TypeExpression;
  bindings: Bindings;
}

export type Interface = Extract<TypeDeclaration, { kind: 'interface' }>;

export type Bindings = ReadonlyMap<TypeDeclaration, Typed>;

export interface Instance {
  kind: 'instance';
  of: ClassValue;
  args: Typed[];
  /** It is `super`, so the class's own members do not count. */
  isBase?: boolean;
}

/** A value on the way from a root to a shape. Nothing is resolved before a step needs it. */
export type Declared =
  | Typed
  | Instance
  | { kind: 'value'; value: Value }
  | { kind: 'method'; returns?: Declared; code?: string }
  | { kind: 'list'; item?: Declared }
  /** An interface or object type, or several in one. */
  | {
      kind: 'record';
      members: (name: string) => Declared | undefined;
      names: string[];
      parts: Typed[];
      declaration?: Interface;
    }
  /** A repository that is given the members of an object. */
  | { kind: 'extended'; base?: Declared; by?: Expression }
  | { kind: 'manager'; orm: string }
  /** Without `orm`, it is of the ORM that maps its entity. */
  | { kind: 'repository' | 'builder'; orm?: string; of?: Declared }
  | { kind: 'other' };

export interface Context {
  evaluator: Evaluator;
  entity: (id: EntityId) => Entity | undefined;
  entityNamed: (name: string) => EntityId | undefined;
  /** Whether an import is worth the parsing of its file. */
  follows: (name: string) => boolean;
  /** Whether something of that name can lead to a query. */
  isInReach: (name: string) => boolean;
  /** The files, tests apart, in which a type of that name may be extended or implemented. */
  heirsOf: (name: string) => string[];
}

const NO_BINDINGS: Bindings = new Map();
/** Bounds cyclic aliases and bases. */
export const MAX_DEPTH = 12;

export function typed(type: TypeExpression, bindings: Bindings = NO_BINDINGS): Typed {
  return { kind: 'typed', type, bindings };
}

export function bind(parameters: TypeDeclaration[], args: Typed[]): Bindings {
  return new Map(parameters.flatMap((parameter, at) => (args[at] ? [[parameter, args[at]] as const] : [])));
}
