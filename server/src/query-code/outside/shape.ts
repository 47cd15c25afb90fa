import type { Constant, TypeExpression } from '../../facts/facts';
import type { EntityId } from '../../model/member';

/** Where a value that a file does not make itself starts from. */
export type Root =
  /** A name at the top of the file, or a global. */
  | { kind: 'name'; name: string }
  /** `text` tells one annotation from another. */
  | { kind: 'type'; type: TypeExpression; text: string }
  /** A class of the file. */
  | { kind: 'class'; id: string };

/** Steps other than a property's name. */
export const ITEM = '[]';
export const RESULT = '()';
export const INSTANCE = 'new()';

/** What declarations tell of a value. It has no positions, so it stays the same while other files are typed in. */
export type Shape =
  | { kind: 'entity'; entity: EntityId }
  | { kind: 'list'; item?: Shape }
  | { kind: 'manager'; orm: string }
  | RepositoryShape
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
