import type { Entity } from '../../model/entity';
import type { Unresolved } from '../../model/graph';
import type { EntityId, Member, Target } from '../../model/member';
import { labelOf } from '../../model/navigate';
import type { Draft } from '../orm';
import type { StringTargets } from './string-targets';

/** A copy of a draft's entity whose targets name entities, and what could not be resolved. */
export function resolveTargets(
  draft: Draft,
  drafts: ReadonlyMap<EntityId, Draft>,
  strings: StringTargets,
): { entity: Entity; unresolved: Unresolved[] } {
  const unresolved: Unresolved[] = [];

  function resolve(target: Target, entity: Entity, member: Member): Target {
    const found =
      target.form === 'string'
        ? strings.find(target.name, entity, member.type)
        : drafts.get(target.id ?? '')?.entity;
    if (found) {
      const isFit = member.kind === 'embed' || found.kind !== 'embeddable';
      return { ...target, id: found.id, status: isFit ? 'entity' : 'not-entity' };
    }
    if (target.status === 'unresolved')
      unresolved.push({
        span: target.span,
        subject: labelOf(entity, member),
        kind: 'target',
        ...explain(target),
      });
    return target;
  }

  function withTargets(entity: Entity): Entity {
    const relations = entity.relations.map((relation) => {
      const { joinTable, inverseUnreadable, opaque, span } = relation;
      const subject = inverseUnreadable || opaque ? labelOf(entity, relation) : '';
      if (inverseUnreadable)
        unresolved.push({
          span,
          subject,
          kind: 'inverse',
          reason: 'The inverse side is neither a string nor a plain selector.',
        });
      else if (opaque)
        unresolved.push({
          span,
          subject,
          kind: 'options',
          reason:
            'Some options are computed at run time, come from a decorator that cannot be followed, or replace those of a base class.',
        });
      const linked = { ...relation, target: resolve(relation.target, entity, relation) };
      if (joinTable?.pivot)
        linked.joinTable = { ...joinTable, pivot: resolve(joinTable.pivot, entity, relation) };
      return linked;
    });
    const columns = entity.columns.map((column) =>
      column.references ? { ...column, references: resolve(column.references, entity, column) } : column,
    );
    const embeds = entity.embeds.map((embed) => ({ ...embed, target: resolve(embed.target, entity, embed) }));
    return { ...entity, columns, relations, embeds };
  }

  return { entity: withTargets(draft.entity), unresolved };
}

function explain({ form, name, id }: Target): Pick<Unresolved, 'reason' | 'remedy'> {
  if (form === 'string') {
    return {
      reason: `No single entity of this package, or of those it depends on, is called "${name}".`,
      remedy: `Import the class and write () => ${name}, or give the property that class as its type.`,
    };
  }
  if (id !== undefined) {
    return {
      reason: `${name} has no entity decorator that can be followed.`,
      remedy:
        'In ormlens.config.json, name what its decorator stands for, as in "decorators": { "MyEntity": "typeorm.Entity" }.',
    };
  }
  if (form === 'annotation')
    return {
      reason: "The mapping names no target, and the property's type is not one class.",
      remedy: 'Name the target in the decorator.',
    };
  return name
    ? {
        reason: `${name} is imported from outside the project's sources.`,
        remedy:
          'Check from the folder that holds both packages, or map the import in "paths" of tsconfig.json.',
      }
    : { reason: 'The target is a list of classes, or is computed at run time.' };
}
