import type { Entity } from '../../model/entity';
import type { Column, DatabaseName, JoinColumn, JoinTable, Relation } from '../../model/member';
import type { Links } from '../orm';
import { keyColumnsOf, type KeyColumn } from '../reading/key-columns';
import { lastName, prefixed, unprefixedTableOf, type Naming } from './naming';
import type { WrittenJoin } from './relations';

export function linkRelations(
  entity: Entity,
  joins: Map<string, WrittenJoin>,
  naming: Naming,
  links: Links,
): void {
  for (const relation of entity.relations) {
    const join = joins.get(relation.path);
    const target = links.get(relation.target.id);
    if (relation.kind === 'one-to-many') relation.orphanRemoval = removesOrphans(relation, target);
    if (!join || !relation.owner) continue;
    if (relation.kind === 'many-to-many') {
      relation.joinTable = joinTableOf(entity, relation, target, join, naming, links);
      continue;
    }
    const property = relation.path.slice(join.nesting.path.length);
    const { prefixes } = join.nesting;
    relation.joinColumns = complete(join.columns, target, links, ({ path }) =>
      naming.joinColumn(property, lastName(path)),
    ).map((column) => {
      if (prefixes?.length === 0 || !column.name) return column;
      const value = prefixes && naming.column(property, column.name.value, prefixes);
      return { ...column, name: value === undefined ? undefined : { ...column.name, value } };
    });
    shareColumns(entity, relation, target);
  }
}

/** The option counts only on the many-to-one, though it is the collection that it acts on. */
function removesOrphans({ inverse }: Relation, target: Entity | undefined): boolean {
  const other = target?.relations.find(({ path }) => path === inverse?.value);
  return /delete/.test(String(other?.options.orphanedRowAction?.value));
}

/** The written join columns, with names and referenced columns filled in from the target's key. */
function complete(
  written: JoinColumn[] | undefined,
  target: Entity | undefined,
  links: Links,
  derive: (key: KeyColumn) => string | undefined,
): JoinColumn[] {
  if (!written) return [];
  const named = (column: JoinColumn | undefined, key: KeyColumn): JoinColumn => {
    const derived = column?.name ? undefined : derive(key);
    return {
      ...column,
      name: derived === undefined ? column?.name : { value: derived },
      referencedPath: key.path,
    };
  };
  if (written.some(({ referenced }) => referenced)) {
    return written.map((column) => {
      const path = column.referenced?.value;
      return path === undefined
        ? column
        : named(column, { path, name: target?.columns.find((each) => each.path === path)?.name?.value });
    });
  }
  const keys = target ? keyColumnsOf(target, links) : [];
  return keys.length > 0
    ? keys.map((key) =>
        named(
          written.find(({ name }) => name),
          key,
        ),
      )
    : written;
}

/** A column declared beside its relation is that relation's key: it takes the target's type, and keeps its own nullability. */
function shareColumns(entity: Entity, relation: Relation, target: Entity | undefined): void {
  for (const { name, referencedPath } of relation.joinColumns.length > 0
    ? relation.joinColumns
    : ([{}] as JoinColumn[])) {
    const at = entity.columns.findIndex((column) => isKeyOf(relation, name, column));
    const column = entity.columns[at];
    if (!column) continue;
    const referenced = target?.columns.find(({ path }) => path === referencedPath);
    const sizeOf = (option: string): number | undefined =>
      Number(column.options[option]?.value ?? NaN) || undefined;
    const columnType = referenced?.columnType && {
      ...referenced.columnType,
      length: sizeOf('length'),
      precision: sizeOf('precision'),
      scale: sizeOf('scale'),
      written: column.columnType?.written,
    };
    const loadsAs = column.options.transformer || column.opaque ? undefined : referenced?.loadsAs;
    entity.columns = entity.columns.with(at, {
      ...column,
      columnType,
      untyped: false,
      loadsAs: loadsAs === column.loadsAs ? loadsAs : undefined,
    });
    if (relation.nullable !== column.nullable) {
      relation.nullable =
        name && column.name && relation.joinColumns.length === 1 ? column.nullable : undefined;
      relation.nullableWritten = undefined;
    }
  }
}

/** Where a name is unknown, the column that a naming strategy would most likely make the key. */
function isKeyOf(relation: Relation, key: DatabaseName | undefined, { name, path }: Column): boolean {
  if (key && name) return name.value === key.value;
  const [known, derivedFrom] = key ? [key.value, path] : [name?.value, `${relation.path}Id`];
  return (
    path === `${relation.path}Id` || known?.replaceAll('_', '').toLowerCase() === derivedFrom.toLowerCase()
  );
}

function joinTableOf(
  owner: Entity,
  relation: Relation,
  target: Entity | undefined,
  join: WrittenJoin,
  naming: Naming,
  links: Links,
): JoinTable {
  const [ownerTable, targetTable] = [owner, target].map(unprefixedTableOf);
  const after =
    (table: string | undefined) =>
    ({ name }: KeyColumn) =>
      table && name && naming.joinTableColumn(table, name);
  const ownerColumns = complete(join.columns, owner, links, after(ownerTable));
  const targetColumns = complete(join.inverseColumns, target, links, after(targetTable));
  // A relation to its own entity would name both columns alike, so TypeORM numbers them.
  const numbered = (columns: JoinColumn[], others: JoinColumn[], number: number): JoinColumn[] =>
    columns.map((column) => {
      const { name } = column;
      return name && others.some((other) => other.name?.value === name.value)
        ? { ...column, name: { value: `${name.value}_${number}` } }
        : column;
    });
  const derived =
    !join.table?.isNamed && ownerTable && targetTable
      ? naming.joinTable(ownerTable, relation.path, targetTable)
      : undefined;
  const name = derived === undefined ? join.table?.name : { value: derived };
  return {
    // TypeORM abbreviates a name that the database would cut short, even one that the mapping states.
    name: name && name.value.length <= 63 ? prefixed(name, owner.setting) : undefined,
    unmanaged: join.table?.unmanaged,
    schema: join.table?.schema ?? owner.schema,
    ownerColumns: numbered(ownerColumns, targetColumns, 1),
    targetColumns: numbered(targetColumns, ownerColumns, 2),
  };
}
