import type { Entity } from '../../model/entity';
import type { DatabaseName, JoinColumn, JoinTable, Relation } from '../../model/member';
import type { Links } from '../orm';
import { keyColumnsOf, type KeyColumn } from '../reading/key-columns';
import { byMajor, type Naming } from './naming';
import type { WrittenJoin } from './relations';

export function linkRelations(
  entity: Entity,
  rootName: string,
  joins: Map<string, WrittenJoin>,
  naming: Naming,
  links: Links,
): void {
  // Relations in the primary key come first, since others may point back at it.
  for (const relation of entity.relations.toSorted((a, b) => Number(b.primary) - Number(a.primary))) {
    const join = joins.get(relation.path);
    if (!join || !relation.owner) continue;
    const target = links.get(relation.target.id);
    if (target?.kind === 'view') relation.constrained = false;
    if (relation.kind === 'many-to-many')
      relation.joinTable = joinTableOf(entity, rootName, relation, target, join, naming, links);
    else if (relation.stored) relation.joinColumns = joinColumnsOf(relation, target, join, naming, links);
  }
}

function joinColumnsOf(
  relation: Relation,
  target: Entity | undefined,
  join: WrittenJoin,
  naming: Naming,
  links: Links,
): JoinColumn[] {
  const { nesting, targetKey, referencedColumns } = join;
  const named = target?.columns.find(({ path }) => path === targetKey?.value);
  const keys = targetKey
    ? [{ path: targetKey.value, name: named?.name?.value }]
    : target
      ? keyColumnsOf(target, links)
      : [];
  // A key to another column is still named after the target's single primary key.
  const [primary, ...others] = targetKey && target ? keyColumnsOf(target, links) : [];
  const namedAfter =
    primary && others.length === 0 ? keys.map((key) => ({ ...key, name: primary.name })) : keys;
  const { prefix = '' } = nesting;
  const stated = join.columns?.map((name) => ({ ...name, value: prefix + name.value }));
  return pair(stated, namedAfter, join.stem && prefix + join.stem, naming).map((column, at): JoinColumn => {
    const name = nesting.prefix === undefined ? undefined : column.name;
    const written = referencedColumns?.[at];
    if (targetKey) return { ...column, name, referenced: { ...targetKey, by: 'property' } };
    if (!written?.written) return { name, referencedPath: referencedColumns && column.referencedPath };
    const referencedPath = [
      ...keys,
      ...(target?.columns.map(({ path, name }) => ({ path, name: name?.value })) ?? []),
    ].find((key) => key.name === written.value)?.path;
    return {
      name,
      referencedPath,
      referenced: { value: written.value, span: written.written, by: 'column' },
    };
  });
}

/** A join column for each column of a key: by its written name, else by the derived one. */
function pair(
  written: DatabaseName[] | undefined,
  keys: KeyColumn[],
  base: string | undefined,
  naming: Naming,
): JoinColumn[] {
  if (written?.length) return written.map((name, at) => ({ name, referencedPath: keys[at]?.path }));
  return keys.map(({ path, name }) => {
    const value = written && base && name && naming.keyColumn(base, name, keys.length > 1);
    return { name: value ? { value } : undefined, referencedPath: path };
  });
}

function joinTableOf(
  owner: Entity,
  rootName: string,
  relation: Relation,
  target: Entity | undefined,
  join: WrittenJoin,
  naming: Naming,
  links: Links,
): JoinTable {
  const pivot = relation.joinTable?.pivot;
  if (pivot) {
    const entity = links.get(pivot.id);
    return { name: entity?.table, schema: entity?.schema, ownerColumns: [], targetColumns: [], pivot };
  }
  const targetRoot = links.get(
    target?.inheritance?.strategy === 'single-table' ? target.inheritance.root : target?.id,
  );
  // A relation to its own entity would name both columns alike, so MikroORM numbers them.
  const isInherited = targetRoot?.id === owner.inheritance?.root && relation.declaredIn === target?.id;
  const isSelf = target?.id === owner.id || isInherited;
  // For a subclass in a single table, the names depend on the order in which MikroORM meets the classes.
  const selfName =
    target && target === targetRoot
      ? byMajor(owner.setting, target.name, target.table?.written ? target.table.value : target.name)
      : undefined;
  const side = (
    written: DatabaseName[] | undefined,
    entity: Entity | undefined,
    base: string | undefined,
    number: number,
  ): JoinColumn[] =>
    pair(
      written,
      entity ? keyColumnsOf(entity, links) : [],
      isSelf ? selfName && `${selfName}_${number}` : base,
      naming,
    );
  const [prefix, suffix] = [
    owner.table && byMajor(owner.setting, naming.of(owner.table.value), owner.table.value),
    naming.of(relation.path),
  ];
  const isDerived = join.pivotTable?.length === 0 && prefix && suffix && join.nesting.path === '';
  const written = join.pivotTable?.[0];
  const [, schema = owner.schema, name] = /^([^.]+)\.(.+)$/.exec(written?.value ?? '') ?? [];
  return {
    name: isDerived
      ? { value: `${prefix}_${suffix}` }
      : written && { ...written, value: name ?? written.value },
    schema,
    ownerColumns: side(join.columns, owner, rootName, 1),
    targetColumns: side(join.inverseColumns, target, targetRoot?.name, 2),
  };
}
