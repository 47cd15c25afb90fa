import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { MappingRule } from '../rule';
import { concreteEntities } from '../support/per-graph';
import { descendantsOf } from '../support/referrers';

export const inheritance: MappingRule = {
  id: 'inheritance',
  summary: 'A child entity has no root, or a discriminator value is used twice',
  severity: 'error',
  *checkGraph(graph) {
    const taken = new Map<string, Entity>();
    for (const entity of concreteEntities(graph)) {
      const { root, childWritten, incomplete, discriminatorValue } = entity.inheritance ?? {};
      const subject = entity.name;
      const { label, rejectsSharedDiscriminator } = entity.setting.behaviour;
      if (incomplete && root === entity.id && !isDeclaredBySubclass(graph, entity)) {
        const message = `${subject} has no discriminator column with a type, so ${label} will refuse to start. Give one, as in { column: { type: 'varchar', name: 'kind' } }.`;
        yield { span: incomplete, subject, message };
      }
      if (childWritten && root === undefined && entity.allNamesKnown) {
        yield {
          span: childWritten,
          subject,
          message: `${subject} is a child entity, but none of its base classes is an entity with an inheritance strategy, so ${label} will refuse to start. Add @TableInheritance to the root entity.`,
        };
      }
      if (root === undefined || !discriminatorValue) continue;
      const key = `${root}\0${discriminatorValue.value}`;
      const earlier = taken.get(key);
      if (!earlier) taken.set(key, entity);
      // Tests and factories declare alternatives that never meet.
      if (
        !earlier ||
        (earlier.name === entity.name && (earlier.local || entity.local)) ||
        earlier.setting.packageFolder !== entity.setting.packageFolder
      )
        continue;
      const effect = rejectsSharedDiscriminator
        ? `${label} will refuse to start`
        : 'one of them cannot be saved';
      yield {
        span: discriminatorValue.span,
        subject,
        message: `${subject} and ${earlier.name} both have the discriminator value "${discriminatorValue.value}", so ${effect}. Give each its own value.`,
        related: [{ span: earlier.span, message: `${earlier.name} is declared here` }],
      };
    }
  },
};

/** The discriminator may be a column of any class in the table. */
function isDeclaredBySubclass(graph: EntityGraph, root: Entity): boolean {
  return descendantsOf(graph, root).some(
    ({ inheritance, columns }) =>
      inheritance?.root === root.id &&
      columns.some(({ path, style }) => path === inheritance.discriminatorColumn && style !== 'implicit'),
  );
}
