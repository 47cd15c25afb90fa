import type { Entity } from '../../model/entity';
import type { Member } from '../../model/member';
import { findMember, primaryKeyOf } from '../../model/navigate';
import type { ColumnClaim, UniqueClaim } from './claims';

/** With a table per type, inherited members lie in their own class's table. */
export function belongsInTable({ id, inheritance }: Entity, { stored, declaredIn }: Member): boolean {
  return stored && (inheritance?.strategy !== 'table-per-type' || declaredIn === id);
}

/** The columns behind fields; absent unless all are known. A field is a path, or else a column's name. */
export function columnNamesOf(entity: Entity, fields: string[]): string[] | undefined {
  const names = fields.flatMap((field) => {
    const member = findMember(entity, field) ?? entity.columns.find(({ name }) => name?.value === field);
    if (!member?.stored || member.kind === 'embed') return [undefined];
    const columns = member.kind === 'column' ? [member] : member.joinColumns;
    return columns.length > 0 ? columns.map(({ name }) => name?.value) : [undefined];
  });
  return names.every((name) => name !== undefined) ? [...new Set(names)] : undefined;
}

/** The columns of plain members, and of objects that are embedded as JSON. */
export function columnClaimsOf(entity: Entity): ColumnClaim[] {
  return [...entity.columns, ...entity.embeds].flatMap((member): ColumnClaim[] => {
    if (!member.name || !belongsInTable(entity, member)) return [];
    const claim = { entity, member, name: member.name.value };
    if (member.kind === 'embed' || member.opaque) return [claim];
    return [{ ...claim, type: member.columnType, nullable: !member.primary && member.nullable }];
  });
}

export function uniqueClaimsOf(entity: Entity): UniqueClaim[] {
  const claim = (fields: string[], rest: Pick<UniqueClaim, 'kind' | 'index' | 'perClass'>): UniqueClaim[] => {
    const columns = columnNamesOf(entity, fields);
    const members = fields.flatMap((field) => findMember(entity, field) ?? []);
    if (!columns?.length || !members.every((member) => belongsInTable(entity, member))) return [];
    return [{ entity, member: fields.length === 1 ? members[0] : undefined, columns, ...rest }];
  };
  const key = primaryKeyOf(entity).map(({ path }) => path);
  const keyColumns = columnNamesOf(entity, key);
  const isKeyKnown = entity.allNamesKnown && !entity.columns.some(({ opaque }) => opaque);
  const oneToOnes = entity.relations.filter(
    ({ kind, owner, constrained, opaque, options }) =>
      kind === 'one-to-one' && owner && constrained && !opaque && options.unique?.value !== false,
  );
  const discriminator = entity.inheritance?.discriminatorColumn;
  const perClass = discriminator === undefined ? undefined : columnNamesOf(entity, [discriminator]);
  const indexes = entity.indexes.filter(({ unique, opaque, managed }) => unique && managed && !opaque);
  return [
    ...claim(isKeyKnown ? key : [], { kind: 'primary key' }),
    ...indexes.flatMap((index) =>
      claim(
        index.fields.map(({ value }) => value),
        { kind: 'unique constraint', index },
      ),
    ),
    ...oneToOnes
      .flatMap(({ path }) => claim([path], { kind: 'unique constraint', perClass }))
      // A one-to-one within the primary key gets no constraint of its own.
      .filter(({ columns }) => !columns.every((name) => keyColumns?.includes(name))),
  ];
}
