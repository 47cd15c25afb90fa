import type { DatabaseName, Member } from '../../model/member';
import { perEntity } from './per-graph';

export interface NameClash {
  name: DatabaseName;
  member: Member;
  earlier: Member;
}

/** The members that map a column which an earlier member of their entity already maps. */
export const nameClashesIn = perEntity((entity) => {
  const clashes: NameClash[] = [];
  const taken = new Map<string, Member>();
  const claim = (member: Member, name: DatabaseName | undefined): void => {
    // A second, read-only view of a column does no harm.
    if (
      !name ||
      !member.stored ||
      member.opaque ||
      member.style === 'implicit' ||
      member.options.insert?.value === false
    )
      return;
    const key = entity.setting.behaviour.foldsNames ? name.value.toLowerCase() : name.value;
    const earlier = taken.get(key);
    if (earlier) clashes.push({ name, member, earlier });
    else taken.set(key, member);
  };
  if (entity.kind === 'view' || !entity.setting.behaviour.duplicateColumn) return clashes;
  for (const relation of entity.setting.behaviour.sharesKeyColumns ? [] : entity.relations) {
    if (relation.joinColumns.length === 1) claim(relation, relation.joinColumns[0]?.name);
  }
  for (const column of entity.columns) claim(column, column.name);
  return clashes;
});
