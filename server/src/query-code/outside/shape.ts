import type { Constant, TypeExpression } from '../../facts/facts';
import type { EntityId } from '../../model/member';

export type NamedRoot =
  /** A name at the top of a file, or a global. */
  { kind: 'name'; name: string; file: string } | { kind: 'class'; id: string };

/** Where a value that a function does not make itself starts from. `text` tells one annotation from another. */
export type Root = NamedRoot | { kind: 'type'; type: TypeExpression; text: string };

/** Stands for an entity that is up to a caller, or is not in the graph. */
export const UNKNOWN_ENTITY: EntityId = '';

/** Steps other than a property's name. */
export const ITEM = '[]';
export const RESULT = '()';
export const INSTANCE = 'new()';
export const CONSTRUCTOR = 'constructor()';
/** From an entity's class to the repository that its mapping names. */
export const REPOSITORY = 'repository()';
export const BASE = 'super()';

/** What declarations tell of a value. It has no positions, so it stays the same while other files are typed in. */
export type Shape =
  | { kind: 'entity'; entity: EntityId }
  | { kind: 'list'; item?: Shape }
  | { kind: 'manager'; orm: string }
  | RepositoryShape
  | { kind: 'builder'; orm: string; entity: EntityId }
  | { kind: 'external'; module: string; name: string }
  | { kind: 'constant'; value: Constant }
  | { kind: 'array'; items: (Shape | undefined)[]; complete: boolean }
  | { kind: 'object'; entries: [string, Shape | undefined][]; complete: boolean }
  /** Known to be nothing of an ORM's. */
  | { kind: 'other' };

export interface RepositoryShape {
  kind: 'repository';
  orm: string;
  entity: EntityId;
  /** The entity's class itself. */
  isClass: boolean;
  /** The ORM's methods that the project has replaced with its own. */
  overrides: string[];
}
