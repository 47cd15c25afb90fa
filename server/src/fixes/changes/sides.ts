import type { ChangeOf } from '../../findings/fix';
import type { Relation } from '../../model/member';
import { Unclear, unclear } from '../../orms/spelling';
import { mappingOf } from '../mapping';
import type { Held, Patch } from '../patch';
import { spellingOf } from '../spellings';
import { alignType } from './nullability';
import { rename } from './rename';

export function setInverse(patch: Patch, { member: ref, property }: ChangeOf<'set-inverse'>): void {
  const held = patch.relation(ref);
  nameInverse(patch, held, property);
  const { entity, member } = held;
  if (!member.owner) haveOwnerAnswer(patch, held, property);
  else if (member.kind === 'many-to-many' && !member.inverse)
    spellingOf(entity.setting).keepJoinTable?.(mappingOf(patch, otherSide(patch, member, property)));
}

/** A name that is written already is changed in place, which a wrapper allows too. */
export function nameInverse(patch: Patch, held: Held<Relation>, property: string): void {
  const { entity, member } = held;
  if (member.inverse?.value === property) return;
  try {
    if (member.inverse) return rename(patch, member.inverse.span, property);
  } catch (error) {
    if (!(error instanceof Unclear)) throw error;
  }
  spellingOf(entity.setting).setInverse(mappingOf(patch, held), property, patch.entity(member.target.id));
}

export function removeInverse(patch: Patch, change: ChangeOf<'remove-inverse'>): void {
  const held = patch.relation(change.member);
  spellingOf(held.entity.setting).removeInverse?.(mappingOf(patch, held));
}

export function setOwner(patch: Patch, { member: ref, owner, inverse }: ChangeOf<'set-owner'>): void {
  const held = patch.relation(ref);
  const { entity, member } = held;
  const [spelling, mapping, target] = [
    spellingOf(entity.setting),
    mappingOf(patch, held),
    patch.entity(member.target.id),
  ];
  if (member.style === 'wrapper') unclear('a wrapper may have its own way to say who owns');
  if (owner) {
    spelling.takeOwnership?.(mapping);
    // The option meant nothing while this side had no key.
    if (member.options.nullable?.value === true && !member.type?.admitsUndefined)
      alignType(patch, held, true);
    return;
  }
  const isIndexed = entity.indexes.some(({ fields }) => fields.some(({ value }) => value === member.path));
  if (inverse === undefined || member.primary || isIndexed) unclear('the key is still needed');
  spelling.giveUpOwnership?.(mapping, inverse, target);
  haveOwnerAnswer(patch, held, inverse);
}

/** Some ORMs cannot load the inverse side of a many-to-many unless its owner names it too. */
function haveOwnerAnswer(patch: Patch, { entity, member }: Held<Relation>, owning: string): void {
  if (member.kind !== 'many-to-many' || !entity.setting.behaviour.needsInverseOnOwner) return;
  const other = otherSide(patch, member, owning);
  if (other.member.inverse || other.member.inverseUnreadable) return;
  nameInverse(patch, other, member.path);
  spellingOf(entity.setting).keepJoinTable?.(mappingOf(patch, { entity, member }));
}

function otherSide(patch: Patch, { target }: Relation, path: string): Held<Relation> {
  return patch.relation({ entity: patch.entity(target.id).id, path });
}
