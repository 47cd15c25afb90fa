import type { Entity, Index } from '../../model/entity';
import type { Column, DatabaseName, JoinColumn, KeyAttribute, Relation, Written } from '../../model/member';
import type { Links } from '../orm';
import { indexOn } from '../reading/indexes';
import { readable } from '../reading/members';
import type { WrittenAssociation, WrittenKey } from './associations';

export function linkAssociations(
  entity: Entity,
  associations: Map<string, WrittenAssociation>,
  links: Links,
): void {
  for (const relation of entity.relations) {
    const written = associations.get(relation.path);
    const [foreignKey, otherKey] = written?.keys ?? [];
    if (!written || !foreignKey) continue;
    const target = links.get(relation.target.id);
    const { sourceKey, targetKey } = written;
    const isBelongsTo = relation.kind === 'many-to-one';
    relation.referencedKeys = readable([
      sourceKey && !isBelongsTo ? { ...sourceKey, entity: entity.id } : undefined,
      targetKey && relation.owner ? { ...targetKey, entity: target?.id } : undefined,
    ]);
    if (relation.joinTable && otherKey) {
      const pivot = links.get(relation.joinTable.pivot?.id);
      const [own, other] = [keyAttribute(foreignKey, pivot, entity), keyAttribute(otherKey, pivot, target)];
      const nameOf = ({ name }: KeyAttribute, key: WrittenKey): DatabaseName | undefined =>
        relation.joinTable?.pivot ? columnOf(pivot, name)?.name : addedName(key);
      relation.keyAttributes = [own, other];
      relation.joinTable = {
        ...relation.joinTable,
        name: pivot?.table ?? relation.joinTable.name,
        // A join table that Sequelize defines takes the options of the model that names it.
        schema: relation.joinTable.pivot ? pivot?.schema : entity.schema,
        ownerColumns: joinColumns(own, nameOf(own, foreignKey), entity, sourceKey),
        targetColumns: joinColumns(other, nameOf(other, otherKey), target, targetKey),
      };
      if (pivot) constrainPair(pivot, [own.name, other.name], written.pairIsUnique);
      continue;
    }
    const [holder, pointsAt] = isBelongsTo ? [entity, target] : [target, entity];
    const key = keyAttribute(foreignKey, holder, pointsAt);
    relation.keyAttributes = [key];
    const column = columnOf(holder, key.name);
    linkKey(relation, foreignKey, column, holder);
    if (isPartOfKey(pointsAt, isBelongsTo ? targetKey : sourceKey)) relation.constrained = false;
    const name = column ? column.name : entity.open ? undefined : addedName(foreignKey);
    if (isBelongsTo) relation.joinColumns = joinColumns(key, name, target, targetKey);
  }
}

function keyAttribute(
  { name, inferred }: WrittenKey,
  holder: Entity | undefined,
  pointsAt: Entity | undefined,
): KeyAttribute {
  const classes = pointsAt ? [pointsAt.id, ...pointsAt.ancestors] : [];
  const candidates =
    holder?.columns
      .filter(({ references }) => classes.includes(references?.id ?? ''))
      .map(({ path }) => path) ?? [];
  return {
    holder: holder?.id,
    pointsAt: pointsAt?.id,
    name: name?.value ?? (inferred ? candidates[0] : undefined),
    written: name?.span,
    candidates,
  };
}

function linkKey(
  relation: Relation,
  written: WrittenKey,
  column: Column | undefined,
  holder: Entity | undefined,
): void {
  const byDefault = column ? column.nullable : (holder?.open === false && !relation.opaque) || undefined;
  relation.nullable =
    column?.nullableWritten || column?.primary ? column.nullable : (written.nullable ?? byDefault);
}

/** Sequelize makes no foreign key to one attribute of a composite key. */
function isPartOfKey(entity: Entity | undefined, referenced: Written<string> | undefined): boolean {
  const key = entity?.columns.filter(({ primary, options }) => primary && options.primaryKey) ?? [];
  return key.length > 1 && (!referenced || key.some(({ path }) => path === referenced.value));
}

/** A through model that declares no primary key loses its `id`, and its two keys take that role. */
function constrainPair(pivot: Entity, keys: (string | undefined)[], isUnique: boolean): void {
  const id = pivot.columns.find(({ primary, style, stored }) => primary && stored && style === 'implicit');
  if (!id) return isUnique ? addUniquePair(pivot, keys) : undefined;
  const areDeclared = keys.every((key) => columnOf(pivot, key));
  pivot.columns = pivot.columns.flatMap((column) => {
    if (column === id) return areDeclared ? [] : { ...id, stored: false };
    return areDeclared && keys.includes(column.path) ? { ...column, primary: true, nullable: false } : column;
  });
}

/** Left out of comparisons with the database, since no mapping states it and migrations often omit it. */
function addUniquePair(pivot: Entity, keys: (string | undefined)[]): void {
  const pair = pivot.columns.filter(({ path }) => keys.includes(path));
  const [first, second] = pair;
  if (!first || !second || (first.primary && second.primary)) return;
  const isPair = ({ unique, fields }: Index): boolean =>
    unique && fields.length === 2 && fields.every(({ value }) => keys.includes(value));
  if (pivot.indexes.some(isPair)) return;
  const fields = pair.map(({ path, span }) => ({ value: path, span }));
  pivot.indexes = [...pivot.indexes, { ...indexOn(first, true), fields, managed: false }];
}

function addedName({ addedColumn }: WrittenKey): DatabaseName | undefined {
  return addedColumn === undefined ? undefined : { value: addedColumn };
}

function joinColumns(
  key: KeyAttribute,
  name: DatabaseName | undefined,
  pointsAt: Entity | undefined,
  referenced: Written<string> | undefined,
): JoinColumn[] {
  if (key.name === undefined) return [];
  const referencedPath = referenced?.value ?? pointsAt?.columns.find(({ primary }) => primary)?.path;
  return [{ name, referencedPath }];
}

function columnOf(entity: Entity | undefined, attribute: string | undefined): Column | undefined {
  return entity?.columns.find(({ path }) => path === attribute);
}
