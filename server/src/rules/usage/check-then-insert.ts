import { uniquenessOf } from '../support/uniqueness';
import { subjectOf, type UsageRule } from './support';

export const checkThenInsert: UsageRule = {
  id: 'check-then-insert',
  summary: 'A row is inserted if a search finds none, and no unique constraint backs that up',
  severity: 'warning',
  *check({ graph, serving }) {
    for (const search of serving.flatMap(({ guardedInserts }) => guardedInserts)) {
      const { span, fields, insert } = search;
      const entity = graph.entities.get(search.entity);
      if (!entity || fields.length === 0 || uniquenessOf(entity, fields) !== 'repeats') continue;
      const list = fields.join(', ');
      yield {
        span,
        subject: subjectOf(search, `${entity.name} by ${list}`),
        message: `${entity.name} is searched by (${list}) and inserted if absent, but its mapping has no unique constraint there, so two calls at once can both insert. Add the constraint, which needs a migration, and use ${entity.setting.behaviour.queries.upsert}.`,
        related: [{ span: insert, message: 'The row is made here' }],
        fixes: [
          {
            title: `Add a unique constraint on ${entity.name} (${list}); it needs a migration`,
            safe: false,
            changes: [{ kind: 'add-index', entity: entity.id, fields, unique: true }],
          },
        ],
      };
    }
  },
};
