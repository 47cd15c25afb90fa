import type { EntityGraph } from '../../model/graph';
import { labelOf } from '../../model/navigate';
import type { KeyedRows, Usage } from '../../usage/usage';
import { checkKeying, fixedByOwner, INDEX_BY, type Keying } from '../support/index-by';
import { uniquenessOf } from '../support/uniqueness';
import { relationAt, subjectOf, type UsageRule } from './support';

export const indexByNotUnique: UsageRule = {
  ...INDEX_BY,
  *check({ graph, files, serving }) {
    for (const file of files) {
      // A test knows its own rows.
      for (const keyed of file.keyedRows.filter(({ byOrm }) => byOrm || serving.includes(file))) {
        const keying = keyingOf(keyed, graph);
        const problem = keying && !isNarrowed(keyed, keying) && checkKeying(graph, keying);
        if (problem) yield { ...problem, subject: subjectOf(keyed, problem.subject) };
      }
    }
  },
};

/** Every keying in query code, unjudged. */
export function keyingsIn({ graph, files, serving }: Usage): Keying[] {
  return files.flatMap((file) =>
    file.keyedRows.flatMap(
      (keyed) => ((keyed.byOrm || serving.includes(file)) && keyingOf(keyed, graph)) || [],
    ),
  );
}

function keyingOf(
  { entity: id, field, span, keeps, rows, byOrm }: KeyedRows,
  graph: EntityGraph,
): Keying | undefined {
  const entity = graph.entities.get(id);
  if (!entity) return undefined;
  const common = {
    entity,
    field: { value: field, span },
    keeps,
    severity: byOrm ? 'error' : 'warning',
  } as const;
  if (!('collection' in rows)) return { ...common, rows: `A list of ${entity.name}`, fixed: rows.equal };
  const found = relationAt(graph, rows.collection);
  const fixed = found && fixedByOwner(graph, found.entity, found.relation);
  return (
    fixed && {
      ...common,
      rows: labelOf(found.entity, found.relation),
      fixed,
      collection: { owner: found.entity, relation: found.relation },
    }
  );
}

/** A query's conditions may be just what leaves out the nulls, or the rows beyond a partial index. */
function isNarrowed({ rows, field }: KeyedRows, { entity, fixed }: Keying): boolean {
  const hasConditions = 'equal' in rows && rows.equal.length + rows.other.length > 0;
  return hasConditions && /^(?:nullable|partial)$/.test(uniquenessOf(entity, [field], fixed));
}
