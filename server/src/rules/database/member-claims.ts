import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Member } from '../../model/member';
import { findMember, primaryKeyOf } from '../../model/navigate';
import { keyUsesIn } from '../support/key-attributes';
import type { UniqueClaim } from './claims';

/** Tells the members that certainly have their place in the entity's own table. */
export function belongsInTable(graph: EntityGraph, entity: Entity): (member: Member) => boolean {
  const isPerType = entity.inheritance?.strategy === 'table-per-type';
  // A model that joins two others gives up the key that it would get by default.
  const isPivot = keyUsesIn(graph, entity).some(({ relation }) => relation.kind === 'many-to-many');
  return (member) =>
    member.stored &&
    !(isPerType && member.declaredIn !== entity.id) &&
    !(isPivot && member.style === 'implicit' && member.kind === 'column' && member.primary);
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

export function uniqueClaimsOf(entity: Entity, isHere: (member: Member) => boolean): UniqueClaim[] {
  const claim = (fields: string[], rest: Pick<UniqueClaim, 'kind' | 'index'>): UniqueClaim[] => {
    const columns = columnNamesOf(entity, fields);
    const members = fields.flatMap((field) => findMember(entity, field) ?? []);
    if (!columns?.length || !members.every(isHere)) return [];
    return [{ entity, member: fields.length === 1 ? members[0] : undefined, columns, ...rest }];
  };
  const key = primaryKeyOf(entity).map(({ path }) => path);
  const keyColumns = columnNamesOf(entity, key);
  const isKeyKnown = entity.allNamesKnown && !entity.columns.some(({ opaque }) => opaque);
  const oneToOnes = entity.relations.filter(
    ({ kind, owner, constrained, opaque, options }) =>
      kind === 'one-to-one' && owner && constrained && !opaque && options.unique?.value !== false,
  );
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
      .flatMap(({ path }) => claim([path], { kind: 'unique constraint' }))
      // A one-to-one within the primary key gets no constraint of its own.
      .filter(({ columns }) => !columns.every((name) => keyColumns?.includes(name))),
  ];
}
