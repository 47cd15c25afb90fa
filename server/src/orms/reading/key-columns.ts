import type { Entity } from '../../model/entity';
import type { ColumnType } from '../../model/member';
import type { Links } from '../orm';

export interface KeyColumn {
  path: string;
  name?: string;
  columnType?: ColumnType;
}

/** The columns of a primary key, in the order of their properties. Empty where they cannot all be seen. */
export function keyColumnsOf(entity: Entity, links: Links): KeyColumn[] {
  const hasKeyRelations = entity.relations.some(({ primary }) => primary);
  const { columns, relations } = hasKeyRelations ? links.linked(entity) : entity;
  const members = [...columns, ...relations].filter(({ primary }) => primary);
  if (hasKeyRelations)
    members.sort((a, b) => (a.span.file === b.span.file ? a.span.start - b.span.start : 0));
  const keys = members.map((member): KeyColumn[] =>
    member.kind === 'column'
      ? [{ path: member.path, name: member.name?.value, columnType: member.columnType }]
      : member.joinColumns.map(({ name }) => ({ path: member.path, name: name?.value })),
  );
  return keys.some((key) => key.length === 0) ? [] : keys.flat();
}
