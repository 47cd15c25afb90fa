import type { Setting } from '../../model/entity';
import type { Conventions } from '../orm';

/** Each gives undefined under a strategy that cannot be read. */
export interface Naming {
  /** The table of a class, or the column of a property. */
  of(name: string): string | undefined;
  /** The column by which a property or a pivot table points at a key column. */
  keyColumn(name: string, referencedColumn: string, isComposite: boolean): string | undefined;
}

function underscore(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase();
}

const underscored: Naming = { of: underscore, keyColumn: (name, column) => `${underscore(name)}_${column}` };

const entityCase: Naming = {
  of: (name) => name,
  keyColumn: (name, column, isComposite) =>
    name.charAt(0).toLowerCase() + name.slice(1) + (isComposite ? `_${column}` : ''),
};

const custom: Naming = { of: () => undefined, keyColumn: () => undefined };

export function namingOf({ naming }: Conventions): Naming {
  return naming === 'custom' ? custom : naming === 'entity-case' ? entityCase : underscored;
}

/** Where a member stands: in the entity itself, or inside embeds. */
export interface Nesting {
  /** Such as `address.`. */
  path: string;
  /** What its column's name starts with; absent where that is unknown. */
  prefix?: string;
  /** Inside a JSON column, or an embed that is not stored. */
  inObject: boolean;
  /** Inside an embed that may be null, which makes every column nullable; absent where that is unknown. */
  optional?: boolean;
  /** The embedded classes around it, to stop at one that embeds itself. */
  classes: string[];
}

/** A name that changed with version 7. */
export function byMajor(setting: Setting, before: string | undefined, since: string): string | undefined {
  if (setting.major === undefined) return before === since ? since : undefined;
  return setting.major < 7 ? before : since;
}
