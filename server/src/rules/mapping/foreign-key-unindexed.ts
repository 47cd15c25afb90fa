import type { Entity } from '../../model/entity';
import type { Member } from '../../model/member';
import { findMember, primaryKeyOf } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { declaredHere, nameOf } from '../support/names';
import { columnsOf } from '../support/uniqueness';

export const foreignKeyUnindexed: MappingRule = {
  id: 'foreign-key-unindexed',
  summary: "A collection's key column has no index",
  severity: 'info',
  *checkSide({ entity, relation, target, other }) {
    if (
      relation.kind !== 'one-to-many' ||
      target.setting.database !== 'postgres' ||
      target.kind !== 'table' ||
      !target.allNamesKnown
    )
      return;
    const keyName = relation.keyAttributes[0]?.name;
    const key = keyName === undefined ? other : findMember(target, keyName);
    if (
      !key ||
      key.opaque ||
      !key.stored ||
      (key.kind !== 'column' && key.kind !== 'many-to-one') ||
      isIndexed(target, key.path)
    )
      return;
    const subject = nameOf(target, key);
    yield {
      span: key.span,
      subject,
      message: `${subject} has no index in the mapping, and PostgreSQL adds none, so loading ${nameOf(entity, relation)} scans the table. Add one, unless a migration has.`,
      related: [declaredHere(entity, relation)],
      fixes: [
        {
          title: `Add an index on ${subject}; it needs a migration`,
          safe: false,
          changes: [{ kind: 'add-index', entity: target.id, fields: [key.path], unique: false }],
        },
      ],
    };
  },
};

function isIndexed(entity: Entity, path: string): boolean {
  const columns = columnsOf(entity, path);
  const leads = (field: string | undefined): boolean =>
    field !== undefined && columnsOf(entity, field).some((column) => columns.includes(column));
  return (
    entity.indexes.some(({ fields, opaque }) => opaque || leads(fields[0]?.value)) ||
    leads(firstKeyMember(entity)?.path)
  );
}

/** A primary key's columns stand in the order of their properties, be they relations or not. */
function firstKeyMember(entity: Entity): Member | undefined {
  return primaryKeyOf(entity).sort((a, b) =>
    a.declaredIn === b.declaredIn ? a.span.start - b.span.start : 0,
  )[0];
}
