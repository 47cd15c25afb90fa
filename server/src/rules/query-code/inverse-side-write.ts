import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import { isToMany, labelOf } from '../../model/navigate';
import type { RelationChange } from '../../query-code/summary/steps';
import { declaredHere } from '../support/names';
import { relationAt, stepsOf, subjectOf, type QueryCodeRule } from './support';

export const inverseSideWrite: QueryCodeRule = {
  id: 'inverse-side-write',
  summary: 'A change to a relation will not be saved',
  severity: 'error',
  *check({ graph, functions }) {
    for (const write of stepsOf(functions, 'change').filter(isUnstored)) {
      const found = relationAt(graph, write.member);
      const message = found && lossOf(write, found.entity, found.relation);
      if (!found || !message) continue;
      yield {
        span: write.span,
        subject: subjectOf(write, labelOf(found.entity, found.relation)),
        message,
        // On an entity from elsewhere, the property may only be catching up with its key.
        severity: write.children.includes('new') || write.isFromQuery ? 'error' : 'warning',
        related: [
          { span: write.saved, message: 'It is saved here' },
          declaredHere(found.entity, found.relation),
        ],
      };
    }
  },
};

/** Nothing else in sight stores the link. */
function isUnstored({ children, owner }: RelationChange): boolean {
  return children.includes('new') || (children.length > 0 && !children.includes('stored') && owner === 'own');
}

function lossOf(
  { children, assigned }: RelationChange,
  entity: Entity,
  relation: Relation,
): string | undefined {
  const isNew = children.includes('new');
  const { label: orm, queries } = entity.setting.behaviour;
  const label = labelOf(entity, relation);
  if (queries.savesRelations === 'saved-rows' && isNew && !relation.cascade.insert && !relation.opaque)
    return `A new ${relation.target.name} is put in ${label}, which has no insert cascade, so saving the ${entity.name} does not store it${relation.owner && !isToMany(relation) ? ' and may throw' : ''}. Save it first, or add cascade: ['insert'].`;
  if (queries.savesRelations !== 'none') return undefined;
  // Setting the key as well is how the property is kept in step with it.
  const key = relation.owner ? relation.keyAttributes[0]?.name : undefined;
  if (relation.owner && !isToMany(relation) && (key === undefined || assigned.includes(key)))
    return undefined;
  const method = isToMany(relation) ? '$add or $set' : '$set';
  return `${orm} does not save a change to the property ${label}, so it is lost. Use ${method}('${relation.path}', …)${key && !isToMany(relation) ? `, or assign ${key}` : ''}.`;
}
