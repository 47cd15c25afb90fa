import type { ChangeOf } from '../../findings/fix';
import { findMember } from '../../model/navigate';
import { entityMappingOf, mappingOf } from '../mapping';
import type { Patch } from '../patch';
import { spellingOf } from '../spellings';

export function addIndex(patch: Patch, { entity: id, fields, unique }: ChangeOf<'add-index'>): void {
  const entity = patch.entity(id);
  const member = fields.length === 1 ? findMember(entity, fields.join()) : undefined;
  // On an inherited or embedded property it would index other entities' tables too.
  const own =
    member?.declaredIn === id && member.style === 'decorator'
      ? mappingOf(patch, { entity, member })
      : undefined;
  spellingOf(entity.setting).addIndex(entityMappingOf(patch, entity), fields, unique, own);
}
