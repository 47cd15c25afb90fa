import type { EntityGraph } from '../../model/graph';
import { labelOf } from '../../model/navigate';
import type { KeyedRows, Usage } from '../../query-code/usage';
import { checkKeying, fixedByOwner, INDEX_BY, type Keying } from '../support/index-by';
import { uniquenessOf } from '../support/uniqueness';
import { relationAt, subjectOf, type UsageRule } from './support';

export const indexByNotUnique: UsageRule = {
  ...INDEX_BY,
  *check(usage) {
    for (const keyed of keyedRowsIn(usage)) {
      const keying = keyingOf(keyed, usage.graph);
      const problem = keying && checkKeying(usage.graph, keying);
      if (problem && !isNarrowed(keyed, keying))
        yield { ...problem, subject: subjectOf(keyed, problem.subject) };
    }
  },
};

/** Every keying in query code, unjudged. */
export function keyingsIn(usage: Usage): Keying[] {
  return keyedRowsIn(usage).flatMap((keyed) => keyingOf(keyed, usage.graph) ?? []);
}

function keyedRowsIn({ files, serving }: Usage): KeyedRows[] {
  // A test knows its own rows, but the ORM's own method says that a field is a key.
  const serves = new Set(serving);
  return files.flatMap((file) => file.keyedRows.filter(({ byOrm }) => byOrm || serves.has(file)));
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
  if (!('collection' in rows)) return { rows: `A list of ${entity.name}`, fixed: rows.equal, ...common };
  const found = relationAt(graph, rows.collection);
  const fixed = found && fixedByOwner(graph, found.entity, found.relation);
  return (
    fixed && {
      rows: labelOf(found.entity, found.relation),
      fixed,
      collection: { owner: found.entity, relation: found.relation },
      ...common,
    }
  );
}

/** A query's conditions may be just what leaves out the nulls, or the rows beyond a partial index. */
function isNarrowed({ rows, field }: KeyedRows, { entity, fixed }: Keying): boolean {
  const hasConditions = 'equal' in rows && rows.equal.length + rows.other.length > 0;
  return hasConditions && /^(?:nullable|partial)$/.test(uniquenessOf(entity, [field], fixed));
}
