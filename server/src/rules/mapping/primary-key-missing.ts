import { hasRows, membersOf, primaryKeyOf } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { refOf } from '../support/names';
import { descendantsOf, referrersBy } from '../support/referrers';

const embeddersOf = referrersBy(({ embeds }) => embeds.map(({ target }) => target.id));

export const primaryKeyMissing: MappingRule = {
  id: 'primary-key-missing',
  summary: 'An entity has no primary key',
  severity: 'error',
  *checkEntity(entity, graph) {
    if (entity.kind !== 'table' || entity.open || entity.opaque || primaryKeyOf(entity).length > 0) return;
    if (membersOf(entity).some(({ opaque }) => opaque)) return;
    // TypeORM's embedded schemas look like entities, but are never registered as such.
    if (embeddersOf(graph, entity).some(hasRows)) return;
    const id = entity.columns.find(({ path }) => path === 'id');
    // A base class need not be registered, unless the ORM finds it by itself.
    const mayBeUnused =
      !entity.setting.behaviour.validatesTargets &&
      !entity.inheritance &&
      !id &&
      descendantsOf(graph, entity).length > 0;
    yield {
      span: id?.span ?? entity.span,
      severity: mayBeUnused ? 'warning' : 'error',
      subject: entity.name,
      message: `${entity.name} has no primary key, so ${entity.setting.behaviour.label} will refuse to start${mayBeUnused ? ' if it is registered' : ''}. ${id ? 'Mark id as the primary key.' : 'Add one.'}`,
      fixes: id && [
        {
          title: 'Make id the primary key',
          safe: false,
          changes: [{ kind: 'set-primary', member: refOf(entity, id) }],
        },
      ],
    };
  },
};
