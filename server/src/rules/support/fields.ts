import type { Entity } from '../../model/entity';
import type { Member } from '../../model/member';
import { findMember, membersOf } from '../../model/navigate';
import type { GraphView } from './graph-view';
import { looseName } from './names';
import { descendantsOf } from './referrers';

/** Whether an entity certainly has no such property. What lies beyond a relation or in a JSON column is not judged. */
export function lacksPath(graph: GraphView, entity: Entity, path: string): boolean {
  if (findMember(entity, path)) return false;
  const mayHave = (each: Entity): boolean =>
    !each.allNamesKnown ||
    membersOf(each).some((member) => mayLieIn(member, path)) ||
    (each.open && each.unmapped.some(({ value }) => value === path || path.startsWith(`${value}.`)));
  // A single table, or an abstract base, stands for its subclasses too.
  const standsForOthers = entity.inheritance !== undefined || entity.kind === 'abstract';
  return !mayHave(entity) && !(standsForOthers && descendantsOf(graph, entity).some(mayHave));
}

function mayLieIn(member: Member, path: string): boolean {
  if (member.path === path) return true;
  // An ORM may also know an embedded property by a flattened name: `address_city`.
  const isFlat = path.includes('_') && !path.includes('.');
  if (member.kind === 'embed')
    return (
      member.open &&
      (isFlat ? looseName(path).startsWith(looseName(member.path)) : path.startsWith(`${member.path}.`))
    );
  return (
    path.startsWith(`${member.path}.`) ||
    (isFlat && member.path.includes('.') && looseName(member.path) === looseName(path))
  );
}

export function pathsOf(entity: Entity): string[] {
  return membersOf(entity).map(({ path }) => path);
}
