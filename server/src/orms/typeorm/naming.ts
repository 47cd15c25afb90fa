import type { Entity, Setting } from '../../model/entity';
import type { DatabaseName } from '../../model/member';
import type { Conventions } from '../orm';

/** Each gives undefined under a strategy that cannot be read. */
export interface Naming {
  table(className: string): string | undefined;
  column(property: string, given: string | undefined, prefixes: string[]): string | undefined;
  joinColumn(relation: string, referencedProperty: string): string | undefined;
  joinTable(ownerTable: string, relationPath: string, targetTable: string): string | undefined;
  joinTableColumn(table: string, column: string): string | undefined;
}

function snake(name: string): string {
  return name.replace(/([A-Z])(?=[A-Z][a-z])|([a-z\d])(?=[A-Z])/g, '$1$2_').toLowerCase();
}

function camel(name: string): string {
  return name
    .replace(/^[A-Z]/, (first) => first.toLowerCase())
    .replace(/[\s_-](\w)/g, (_, next: string) => next.toUpperCase());
}

/** TypeORM lowers the rest of the word, so an embedded `firstName` becomes `nameFirstname`. */
function title(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
}

const standard: Naming = {
  table: snake,
  column: (property, given, prefixes) =>
    prefixes.length > 0 ? camel(prefixes.join('_')) + title(given ?? property) : (given ?? property),
  joinColumn: (relation, referenced) => camel(`${relation}_${referenced}`),
  joinTable: (owner, path, target) => snake(`${owner}_${path.replaceAll('.', '_')}_${target}`),
  joinTableColumn: (table, column) => camel(`${table}_${column}`),
};

const snakeCase: Naming = {
  ...standard,
  column: (property, given, prefixes) => snake([...prefixes, ''].join('_')) + (given ?? snake(property)),
  joinColumn: (relation, referenced) => snake(`${relation}_${referenced}`),
  joinTableColumn: (table, column) => snake(`${table}_${column}`),
};

const custom: Naming = {
  table: () => undefined,
  column: (_, given, prefixes) => (prefixes.length > 0 ? undefined : given),
  joinColumn: () => undefined,
  joinTable: () => undefined,
  joinTableColumn: () => undefined,
};

export function namingOf({ naming }: Conventions): Naming {
  return naming === 'default' ? standard : naming === 'snake-case' ? snakeCase : custom;
}

export function prefixed(
  table: DatabaseName | undefined,
  { tablePrefix }: Setting,
): DatabaseName | undefined {
  return table && tablePrefix !== undefined ? { ...table, value: tablePrefix + table.value } : undefined;
}

/** The names of a join table and its columns are derived from this. */
export function unprefixedTableOf(entity: Entity | undefined): string | undefined {
  return entity?.table?.value.slice(entity.setting.tablePrefix?.length);
}

/** Where a member stands: in the entity itself, or inside embeds. */
export interface Nesting {
  /** Such as `address.`. */
  path: string;
  /** Absent where one cannot be read. */
  prefixes?: string[];
  /** The embedded classes around it, to stop at one that embeds itself. */
  classes: string[];
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('.') + 1);
}
