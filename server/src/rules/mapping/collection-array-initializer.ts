import type { Severity } from '../../findings/finding';
import type { Fix } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { Initializer, Relation } from '../../model/member';
import { isToMany } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { nameOf, refOf } from '../support/names';

export const collectionArrayInitializer: MappingRule = {
  id: 'collection-array-initializer',
  summary: 'A to-many property starts as an array',
  severity: 'error',
  *checkEntity(entity) {
    if (entity.kind !== 'table') return;
    for (const relation of entity.relations) {
      if (!isToMany(relation) || relation.opaque || relation.options.persistence?.value === false) continue;
      for (const initializer of relation.initializers) {
        const outcome = !bypassesOrm(entity, relation, initializer) && outcomeOf(entity, initializer);
        if (!outcome) continue;
        const subject = nameOf(entity, relation);
        const { span, place } = initializer;
        const fix: Fix = {
          title: 'Remove the initialiser',
          safe: outcome.safe,
          changes: [{ kind: 'remove-initializer', member: refOf(entity, relation), span }],
        };
        yield {
          span,
          subject,
          severity: outcome.severity,
          fixes: [fix],
          message: `${subject} is set to an array${place === 'constructor' ? ' by the constructor' : ''}, so ${outcome.effect}. Remove the initialiser.`,
        };
      }
    }
  },
};

/** A defined field hides the setter through which a lazy relation takes its value. */
function bypassesOrm(
  { setting }: Entity,
  { lazy, isField }: Relation,
  { value, place }: Initializer,
): boolean {
  return (
    setting.behaviour.ignoresDefinedLazyFields &&
    setting.compiler.useDefineForClassFields !== false &&
    (lazy || value === 'promised-array') &&
    (isField || place === 'field')
  );
}

function outcomeOf(
  { setting }: Entity,
  { value, place, runsWithoutArguments }: Initializer,
): { severity: Severity; effect: string; safe: boolean } | undefined {
  const { label, arrayInitializer } = setting.behaviour;
  if (!arrayInitializer || (value !== 'array' && value !== 'promised-array')) return undefined;
  if (arrayInitializer === 'hides-rows')
    return {
      severity: runsWithoutArguments ? 'error' : 'warning',
      effect: 'it hides the rows that a query includes',
      safe: false,
    };
  const runsOnLoad = runsWithoutArguments && arrayInitializer === 'rejected';
  const detaches = 'saving such an entity detaches the rows that it already has';
  if (value === 'promised-array')
    return {
      severity: runsOnLoad ? 'error' : 'warning',
      effect: `it reads as empty, and ${detaches}`,
      safe: false,
    };
  // An application that cannot start has no behaviour to keep.
  if (runsOnLoad)
    return { severity: 'error', effect: `${label} will refuse to start`, safe: place === 'field' };
  return { severity: 'warning', effect: detaches, safe: false };
}
