import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import { runsOnce } from '../../query-code/project/purpose';
import type { QueryCode } from '../../query-code/query-code';
import type { Insert, Site, Statement, Step } from '../../query-code/summary/steps';
import { fileOf, type Summary } from '../../query-code/summary/summary';

/** A search by `fields` that is followed, where it finds nothing, by an insert. */
interface GuardedInsert extends Site {
  entity: EntityId;
  fields: string[];
  insert: Span;
}

/** The search and the insert may each be in a helper of the same file. */
export function* guardedInserts(summary: Summary, code: QueryCode): Iterable<GuardedInsert> {
  for (const step of summary.steps) {
    if (step.kind === 'query' && step.orInserts?.isSerializable === false) {
      const { span, within, entity, conditions, call } = step;
      if (entity !== undefined && conditions?.other.length === 0)
        yield { span, within, entity, fields: conditions.equal, insert: call };
    }
    const [guards, depth] =
      step.kind === 'insert' ? [step.madeUnder, step.madeAtDepth] : [step.guards, step.loops.length];
    const empty = guards.flatMap((guard) => guard.empty);
    for (const insert of empty.length > 0 ? insertsOf(step, summary, code) : []) {
      const searches = empty.flatMap((at) => {
        const search = summary.steps[at];
        return search?.loops.length === depth ? (searchOf(search, code) ?? []) : [];
      });
      const search = searches.findLast(({ statement }) => statement.entity === insert.entity);
      const fields = search && fieldsOf(search.statement, insert);
      if (search && fields)
        yield {
          span: search.span,
          within: insert.within,
          entity: insert.entity,
          fields,
          insert: insert.span,
        };
    }
  }
}

function insertsOf(step: Step, { id }: Summary, { summaryOf }: QueryCode): Insert[] {
  if (step.kind === 'insert') return [step];
  if (step.kind !== 'call' || step.callee === undefined || fileOf(step.callee) !== fileOf(id)) return [];
  return (summaryOf(step.callee)?.steps ?? []).filter(
    (each): each is Insert => each.kind === 'insert' && each.madeAtDepth === 0 && !runsOnce(each.within),
  );
}

/** A builder's conditions are not known field by field. */
function searchOf(step: Step, { summaryOf }: QueryCode): { statement: Statement; span: Span } | undefined {
  if (step.kind === 'query')
    return step.clauses.length === 1 ? { statement: step, span: step.span } : undefined;
  const { statement, at } = (step.kind === 'call' && step.queries.find(({ isReturned }) => isReturned)) || {};
  const query = at && summaryOf(at.in)?.steps[at.at];
  return statement && query?.span.file === step.span.file ? { statement, span: query.span } : undefined;
}

function fieldsOf(
  { conditions, locks }: Statement,
  { fields, isSerializable }: Insert,
): string[] | undefined {
  if (!conditions || conditions.other.length > 0 || conditions.hasFlag || locks || isSerializable)
    return undefined;
  // A row without any of the values that were searched for is another row.
  const isOther =
    fields !== undefined &&
    fields.length > 0 &&
    !conditions.equal.some((field) => fields.some((key) => key.startsWith(field) || field.startsWith(key)));
  return isOther ? undefined : conditions.equal;
}
