import type { Change } from '../findings/fix';
import { addIndex } from './changes/indexes';
import { initializeCollection, removeInitializer } from './changes/initializers';
import { listToObject } from './queries/list-to-object';
import { loadRelation } from './queries/load-relation';
import { useLoaded } from './queries/use-loaded';
import { moveImport } from './changes/move-import';
import { alignType, setNullable } from './changes/nullability';
import { addOtherSide } from './changes/other-side';
import { propertyOf } from './changes/property';
import { rename } from './changes/rename';
import { removeInverse, setInverse, setOwner } from './changes/sides';
import { setType, stateType } from './changes/types';
import { removeDisable } from './disable-comments';
import { mappingOf } from './mapping';
import type { Patch } from './patch';
import { spellingOf } from './spellings';
import { addDeclare } from './text/properties';

/** Writes a change into the patch, or throws `Unclear`. */
export function applyChange(patch: Patch, change: Change): void {
  switch (change.kind) {
    case 'rename':
      return rename(patch, change.span, change.name);
    case 'set-inverse':
      return setInverse(patch, change);
    case 'remove-inverse':
      return removeInverse(patch, change);
    case 'add-other-side':
      return addOtherSide(patch, change);
    case 'set-owner':
      return setOwner(patch, change);
    case 'set-foreign-key': {
      const held = patch.column(change.member);
      return spellingOf(held.entity.setting).setForeignKey?.(
        mappingOf(patch, held),
        patch.entity(change.target),
      );
    }
    case 'refer-to-target': {
      const held = patch.relation(change.member);
      const target = patch.entity(held.member.target.id);
      return spellingOf(held.entity.setting).referToTarget?.(mappingOf(patch, held), target);
    }
    case 'initialize-collection':
      return initializeCollection(patch, change);
    case 'remove-initializer':
      return removeInitializer(patch, change);
    case 'add-index':
      return addIndex(patch, change);
    case 'set-nullable':
      return setNullable(patch, change);
    case 'set-type-nullable':
      return alignType(patch, patch.columnOrRelation(change.member), change.nullable);
    case 'set-type':
      return setType(patch, change);
    case 'add-column-type':
      return stateType(patch, patch.column(change.member));
    case 'set-primary': {
      const held = patch.column(change.member);
      return spellingOf(held.entity.setting).setPrimary(mappingOf(patch, held));
    }
    case 'add-declare': {
      const { draft, node } = propertyOf(patch, patch.member(change.member));
      return addDeclare(draft, node);
    }
    case 'remove-option':
      return mappingOf(patch, patch.member(change.member)).unset(change.option);
    case 'remove-decorator':
      return mappingOf(patch, patch.member(change.member)).removeDecorator(change.decorator);
    case 'move-import':
      return moveImport(patch, change);
    case 'list-to-object':
      return listToObject(patch, change);
    case 'remove-disable':
      return removeDisable(patch.draft(change.span.file), change.span);
    case 'use-loaded':
      return useLoaded(patch, change);
    case 'load-relation':
      return loadRelation(patch, change);
  }
}
