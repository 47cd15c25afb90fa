import { cached } from '../../source/cached';
import { hasIdentityMap } from '../orm/api';
import type { Contract, SharedQuery } from '../summary/contract';
import type { Term } from '../summary/terms';
import type { Read } from '../walk/reads';
import type { Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { conditionsOf, isChanged } from './arguments';
import { termOf } from './term-of';

const MAX_OPEN_QUERIES = 6;

/** What the callers of a function that has been walked may rely on. */
export function contractFrom(walk: Walk): Contract {
  // A row that is returned in two places is still one row.
  const terms = new Map<Held, Term>();
  const returns = walk.frame.returns.map(({ value, guards }) => ({
    value: cached(terms, value, () => termOf(value, walk, { isLeaving: true })),
    when: conditionsOf(guards).when,
  }));
  const returned = new Set(returns.flatMap(({ value }) => queriesIn(value)));
  const open = new Set(walk.reads.filter(({ isOpen }) => isOpen).slice(0, MAX_OPEN_QUERIES));
  const shared = walk.reads.filter((read, id) => returned.has(id) || open.has(read));
  walk.parameters.forEach((each, position) => (each.isChanged = isChanged({ position, path: [] }, walk)));
  return {
    parameters: walk.parameters,
    tracksThis: walk.tracksThis,
    uses: [...walk.uses.values()],
    queries: shared.flatMap((read) => sharedQuery(read, walk) ?? []),
    warms: warmedBy(walk.reads),
    returns,
  };
}

function warmedBy(reads: Read[]): string[] {
  const names = reads
    .filter(({ orm }) => hasIdentityMap(orm))
    .flatMap(({ entity, loads = [] }) => [
      entity,
      ...Array.from(loads, (path) => path.slice(path.lastIndexOf('.') + 1)),
    ]);
  return [...new Set(names)];
}

function sharedQuery(
  { run, orm, loads, filled, escapedAt, isList }: Read,
  walk: Walk,
): SharedQuery | undefined {
  if (!run) return undefined;
  const { id, query, form, when, takesPaths } = run;
  // With an identity map, whatever else the function loads may be among these rows.
  const isAmongOthers = hasIdentityMap(orm) && walk.reads.length + walk.made.size > 1;
  return {
    id,
    at: query,
    form: 'calls' in form ? form : { ...form, isList },
    when,
    takesPaths,
    filled: [...filled, ...[...(loads ?? [])].slice(run.loads)],
    isShared: escapedAt !== undefined || isAmongOthers || (run.loads >= 0 && !loads),
  };
}

/** The ids of the queries whose results a value holds. */
export function queriesIn(term: Term): number[] {
  switch (term?.kind) {
    case 'row':
      return term.origin ? [term.origin.query] : [];
    case 'tally':
      return [term.query];
    case 'list':
      return queriesIn(term.item);
    case 'array':
      return term.items.flatMap(queriesIn);
    case 'either':
      return term.options.flatMap(queriesIn);
    case 'object':
      return term.entries.flatMap(([, value]) => queriesIn(value));
    default:
      return [];
  }
}
