import type { EntityGraph } from '../../model/graph';
import { labelOf } from '../../model/navigate';
import { serves } from '../../query-code/project/purpose';
import type { QueryCode } from '../../query-code/query-code';
import type { Keying as KeyedRows } from '../../query-code/summary/steps';
import { checkKeying, fixedByOwner, INDEX_BY, type Keying } from '../support/index-by';
import { uniquenessOf } from '../support/uniqueness';
import { relationAt, stepsOf, subjectOf, type QueryCodeRule } from './support';

export const indexByNotUnique: QueryCodeRule = {
  ...INDEX_BY,
  *check(code) {
    for (const keyed of keyedRowsIn(code)) {
      if (keyed.byPrimaryKey) continue;
      const keying = keyingOf(keyed, code.graph);
      const problem = keying && checkKeying(code.graph, keying);
      if (problem && !isNarrowed(keyed, keying))
        yield { ...problem, subject: subjectOf(keyed, problem.subject) };
    }
  },
};

/** Every keying in query code, unjudged. */
export function keyingsIn(code: QueryCode): Keying[] {
  return keyedRowsIn(code).flatMap((keyed) => keyingOf(keyed, code.graph) ?? []);
}

function keyedRowsIn({ functions, purposeOf }: QueryCode): KeyedRows[] {
  // A test knows its own rows, but the ORM's own method says that a field is a key.
  return stepsOf(functions, 'keying').filter(({ byOrm, span }) => byOrm || serves(purposeOf(span.file)));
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
