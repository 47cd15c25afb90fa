import type { ChangeOf } from '../../findings/fix';
import { findMember } from '../../model/navigate';
import { entityMappingOf, mappingOf } from '../mapping';
import type { Patch } from '../patch';
import { spellingOf } from '../spellings';

export function addIndex(patch: Patch, { entity: id, fields, unique }: ChangeOf<'add-index'>): void {
  const entity = patch.entity(id);
  const member = fields.length === 1 ? findMember(entity, fields.join()) : undefined;
  // A base class's key is worth an index in every heir, but a constraint must hold for this entity alone.
  const isOwn = member?.declaredIn === id || (!unique && entity.ancestors.includes(member?.declaredIn ?? ''));
  const own = isOwn && member?.style === 'decorator' ? mappingOf(patch, { entity, member }) : undefined;
  spellingOf(entity.setting).addIndex(entityMappingOf(patch, entity), fields, unique, own);
}
