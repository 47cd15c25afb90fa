import { groupBy } from '../../findings/group-by';
import type { QueryCode } from '../../query-code/query-code';
import type { RelationUse, Site, Step } from '../../query-code/summary/steps';
import { fileOf, type StepRef, type Summary } from '../../query-code/summary/summary';
import type { Problem } from '../rule';
import { queryOf, stepsOf, wordPattern } from './support';

/** Of all that a function does with the relations that its queries left out, the uses that go wrong. */
export function* harmfulUses(code: QueryCode): Iterable<{ use: RelationUse; summary: Summary }> {
  const all = code.functions.flatMap((summary) =>
    stepsOf([summary], 'relation').map((use) => ({ use, summary })),
  );
  const tolerant: typeof all = [];
  for (const uses of groupBy(
    all,
    ({ use, summary }) => `${use.provenance.from} ${use.provenance.path} ${summary.id}`,
  ).values()) {
    yield* uses.filter(({ use }) => use.saved);
    const looks = uses.filter(({ use }) => !/^(?:taken|extended|replaced)$/.test(use.use));
    // What the callee does with it says more than its parameter's type.
    while (
      looks[0]?.use.use === 'passed' &&
      looks[1] &&
      looks[1].use.use !== 'shared' &&
      looks[1].use.trace[0]?.at === looks[0].use.trace[0]?.at
    )
      looks.shift();
    // The first look decides, since after it the code may know that the relation is absent.
    const first =
      looks[0] && looks[0].use.use !== 'shared' ? looks[0] : uses.find(({ use }) => use.use === 'taken');
    if (!first || first.use.use === 'loaded') continue;
    // A test may leave a relation out on purpose, to see what the code makes of that.
    const isPlain =
      /^(?:read|returned)$/.test(first.use.use) &&
      first.use.trace.every((ref) => fileOf(ref.in) === first.use.span.file);
    if (!isPlain && code.purposeOf(fileOf(first.summary.id)) === 'test') continue;
    if (/^(?:read|returned|demanded)$/.test(first.use.use)) yield first;
    else if (first.use.isFilledLater || uses.some(({ use }) => use.use === 'tested' || use.saved)) continue;
    else if (first.use.use === 'optional' && first.use.trace.length > 0) tolerant.push(first);
    else yield first;
  }
  for (const uses of groupBy(tolerant, ({ use }) => keyOf(use.trace.at(-1))).values())
    if (
      areAllCallers(
        uses.map(({ use }) => use.trace),
        code,
      )
    )
      yield* uses;
}

/** A callee that reads by `?.` may be written for callers with and without the relation, unless there are no others. */
function areAllCallers(traces: StepRef[][], { summaryOf, count }: QueryCode): boolean {
  const calls = new Map<string, Step | undefined>();
  for (const ref of traces.flatMap((trace) => trace.slice(0, -1)))
    calls.set(keyOf(ref), summaryOf(ref.in)?.steps[ref.at]);
  const byName = groupBy([...calls.values()], (call) => (call?.kind === 'call' ? call.name : ''));
  // One mention is its declaration. Imports do not count.
  const mention = (name: string): RegExp => new RegExp(`${wordPattern(name)}(?![^;{}()]*\\}\\s*from\\b)`);
  return [...byName].every(([name, { length }]) => name !== '' && count(mention(name)) === length + 1);
}

function keyOf(ref: StepRef | undefined): string {
  return `${ref?.at} ${ref?.in}`;
}

interface Places extends Pick<Problem, 'otherEnds'> {
  site: Site;
  related: NonNullable<Problem['related']>;
  /** The query or the use is in another file. */
  isFar: boolean;
  /** The function of another file that has the use. */
  callee?: string;
}

/** The finding stands on the use, or where that is in another file, on the call that leads there. */
export function placesOf(use: RelationUse, summary: Summary, code: QueryCode): Places {
  const steps = use.trace.flatMap((ref) => code.summaryOf(ref.in)?.steps[ref.at] ?? []);
  const [call, last] = [steps[0], steps.at(-1)];
  const query = queryOf(use.provenance, code);
  const source = summary.steps[use.provenance.from];
  const { file } = (source ?? use).span;
  const related = [
    ...(query ? [{ span: query, message: 'The query is here' }] : []),
    ...(source?.kind === 'call' ? [{ span: source.span, message: 'The row is fetched here' }] : []),
  ];
  const isQueryFar = query?.file !== file;
  if (!call || !last || (steps.length === 1 && use.use === 'passed'))
    return {
      site: use,
      related,
      isFar: isQueryFar,
      otherEnds: query && source?.kind === 'call' ? [query] : undefined,
    };
  const trace = steps.map((step) => ({
    span: step.span,
    message: step.kind === 'call' ? `It is passed to ${step.name}() here` : 'It is used here',
  }));
  if (steps.length === 2 && last.span.file === file)
    return {
      site: last,
      related: [...related, ...trace.slice(0, -1)],
      isFar: isQueryFar,
      otherEnds: [call.span],
    };
  return {
    site: call,
    related: [...related, ...trace.slice(1)],
    isFar: true,
    callee: last.within,
    otherEnds: [last.span],
  };
}
