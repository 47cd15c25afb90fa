import type { Fix } from '../../findings/fix';
import { isCertain, isFallback } from '../../query-code/compose/reached';
import type { QueryCode } from '../../query-code/query-code';
import type { Query } from '../../query-code/summary/steps';
import type { Problem } from '../rule';
import { CONDITIONAL, excuseFor } from './rank';
import { guardsWithin, isInSameFile, isNear, merged, relatedToLoop, traceOf } from './repeated';
import { recursiveLoad, repeatedReads, type RepeatedRead } from './repeated-reads';
import { behaviourOf, describeRead, loadFix, subjectOf, type QueryCodeRule } from './support';

const GROWS = 'so the number of queries grows with the data';

export const queryInLoop: QueryCodeRule = {
  id: 'query-in-loop',
  summary: 'A query runs once per item of a loop',
  severity: 'warning',
  check: (code) => merged(problemsIn(code)),
};

function* problemsIn(code: QueryCode): Iterable<Problem> {
  for (const summary of code.serving) {
    const hasLoads = summary.steps.some((step) => step.kind === 'query' && step.load);
    for (const step of summary.steps) {
      const load = hasLoads && step.kind === 'call' ? recursiveLoad(step, summary, code) : undefined;
      if (load)
        yield {
          span: load.span,
          subject: subjectOf(load, nameOf(load, load.entity, code)),
          message: `${describeRead(load, load.entity, code)} at each step of this recursion, ${GROWS}. Load the whole tree, or a level at a time, in one query.`,
          related: [{ span: step.span, message: 'The recursion is here' }],
        };
      for (const repeat of repeatedReads(step, summary, code)) yield problemOf(repeat, code);
    }
  }
}

function problemOf(repeat: RepeatedRead, code: QueryCode): Problem {
  const { reached, loop, handedOverAt } = repeat;
  const { step, head, next, entity, from } = reached;
  const excuse = excuseFor(repeat, code) ?? doubtAbout(repeat);
  const read = describeRead(step, entity, code);
  const trace = traceOf(reached);
  const ending = `${GROWS}. ${adviceFor(repeat, code)}${excuse ? ` ${excuse}` : ''}`;
  const common = { severity: excuse ? 'info' : 'warning', fixes: fixesFor(repeat, code) } as const;
  if (!handedOverAt && (!next || isInSameFile(reached)))
    return {
      ...common,
      span: step.span,
      subject: subjectOf(step, nameOf(step, entity, code)),
      message: `${read} once per item of ${loop.items}, ${ending}`,
      related: [...relatedToLoop(loop, from), ...trace.slice(0, -1)],
      otherEnds: next && [head.span],
    };
  const callee = (handedOverAt ? from : next?.from)?.name || (head.kind === 'call' ? head.name : '');
  return {
    ...common,
    span: (handedOverAt ?? head).span,
    subject: subjectOf(handedOverAt ?? head, callee),
    message: handedOverAt
      ? `In ${callee}(), ${read} once per item of ${loop.items}, ${ending}`
      : `${callee}() is called once per item of ${loop.items}, and each time ${read}, ${ending}`,
    related: [...relatedToLoop(loop, from), ...trace.slice(handedOverAt ? 0 : 1)],
    otherEnds: [step.span],
  };
}

/** `Berth.findOne`, or `Berth.ships` for the load of a relation. */
function nameOf({ does, load, method }: Query, entity: string | undefined, { graph }: QueryCode): string {
  return [graph.entities.get(entity ?? '')?.name, does === 'load' ? load?.relation : method]
    .filter(Boolean)
    .join('.');
}

function doubtAbout({ reached, loop }: RepeatedRead): string | undefined {
  if (reached.isFallback || isFallback(guardsWithin(loop, reached)))
    return 'It runs only where a relation is not loaded, which may be rare.';
  return isNear(reached) || isCertain(reached) ? undefined : CONDITIONAL;
}

function adviceFor({ reached, loop, provenance }: RepeatedRead, { graph }: QueryCode): string {
  const { step, causes } = reached;
  const { loadOption, listFilter } = behaviourOf(step.orm, graph)?.queries ?? {};
  if (provenance && step.load?.isFixable)
    return `Add ${provenance.path} to the ${loadOption} of the query that loads the items${step.load.rewrite ? `, and use ${step.load.rewrite.value} here` : ''}.`;
  if (!causes.includes(loop.id))
    return 'That query is the same for every item, so run it once before the loop.';
  return `Fetch the rows for all items in one query before the loop${listFilter ? `, with ${listFilter}` : ''}.`;
}

function fixesFor({ reached: { step }, provenance }: RepeatedRead, code: QueryCode): Fix[] {
  const { load, entity = '' } = step;
  const fix = provenance && load?.isFixable ? loadFix(provenance, code) : undefined;
  if (load?.rewrite)
    fix?.changes.push({
      kind: 'use-loaded',
      loader: load.rewrite.span,
      member: { entity, path: load.relation },
    });
  return fix ? [fix] : [];
}
