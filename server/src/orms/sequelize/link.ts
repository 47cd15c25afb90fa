import type { Entity } from '../../model/entity';
import type { Column, JoinColumn, KeyAttribute, Relation, Written } from '../../model/member';
import type { Links } from '../orm';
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
      relation.keyAttributes = [own, other];
      relation.joinTable = {
        ...relation.joinTable,
        name: pivot?.table ?? relation.joinTable.name,
        schema: pivot?.schema,
        ownerColumns: joinColumns(own, pivot, entity, sourceKey),
        targetColumns: joinColumns(other, pivot, target, targetKey),
      };
      continue;
    }
    const [holder, pointsAt] = isBelongsTo ? [entity, target] : [target, entity];
    const key = keyAttribute(foreignKey, holder, pointsAt);
    relation.keyAttributes = [key];
    linkKey(relation, foreignKey, columnOf(holder, key.name));
    if (isBelongsTo) relation.joinColumns = joinColumns(key, holder, target, targetKey);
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

function linkKey(relation: Relation, written: WrittenKey, column: Column | undefined): void {
  relation.nullable =
    column?.nullableWritten || column?.primary ? column.nullable : (written.nullable ?? column?.nullable);
}

function joinColumns(
  key: KeyAttribute,
  holder: Entity | undefined,
  pointsAt: Entity | undefined,
  referenced: Written<string> | undefined,
): JoinColumn[] {
  if (key.name === undefined) return [];
  const referencedPath = referenced?.value ?? pointsAt?.columns.find(({ primary }) => primary)?.path;
  return [{ name: columnOf(holder, key.name)?.name, referencedPath }];
}

function columnOf(entity: Entity | undefined, attribute: string | undefined): Column | undefined {
  return entity?.columns.find(({ path }) => path === attribute);
}
