import type { Fix } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { RepeatedQuery } from '../../query-code/usage';
import { loadFix, relatedToLoop, subjectOf, type UsageRule } from './support';

export const queryInLoop: UsageRule = {
  id: 'query-in-loop',
  summary: 'A finder or lazy load runs once per item',
  severity: 'warning',
  *check({ graph, serving, shows }) {
    for (const query of serving.flatMap(({ repeatedQueries }) => repeatedQueries)) {
      const { span, relation, method, loop, concurrent } = query;
      const entity = graph.entities.get(query.entity);
      if (!entity) continue;
      if (relation !== undefined && concurrent && shows(entity.setting.behaviour.queries.signs.batchedLoads))
        continue;
      const what =
        relation === undefined
          ? `${method}() on ${entity.name} runs`
          : `${entity.name}.${relation} is loaded`;
      const when =
        loop.items === undefined ? 'at each step of this recursion' : `once per item of ${loop.items}`;
      yield {
        span,
        subject: subjectOf(query, `${entity.name}.${relation ?? method}`),
        message: `${what} ${when}, so the number of queries grows with the data. ${adviceFor(query, entity)}`,
        related: relatedToLoop(loop),
        fixes: fixesFor(query),
      };
    }
  },
};

function adviceFor({ relation, provenance, loop, rewrite }: RepeatedQuery, { setting }: Entity): string {
  const { loadOption, listFilter } = setting.behaviour.queries;
  if (loop.items === undefined) return 'Load the whole tree, or a level at a time, in one query.';
  if (relation === undefined || !provenance)
    return `Fetch the rows for all items in one query before the loop, with ${listFilter}.`;
  return `Add ${provenance.path} to the ${loadOption} of the query that loads the items${rewrite ? `, and use ${rewrite.value} here` : ''}.`;
}

function fixesFor({ provenance, rewrite, entity, relation = '' }: RepeatedQuery): Fix[] {
  const fix = provenance && loadFix(provenance);
  if (rewrite)
    fix?.changes.push({ kind: 'use-loaded', loader: rewrite.span, member: { entity, path: relation } });
  return fix ? [fix] : [];
}
