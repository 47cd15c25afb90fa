import { cached } from '../source/cached';
import type { Loop } from './evidence';
import { Flag, type ScopeKind, type ShapeRecord } from './log-format';
import type { Query, Site } from './query';
import { Series } from './series';
import { continuation, inSameFunction } from './sites';

const REMEMBERED_READS = 8;
/** One line may be reached in many ways within a scope. Only so many are compared with a new query. */
const COMPARED_SERIES = 50;

const continuations = new WeakMap<Site, Map<Site, ReturnType<typeof continuation>>>();

/** Sorts the reads of one scope into series. */
export class LoopFinder {
  readonly #series = new Map<ShapeRecord, Map<string, Series[]>>();
  #recent: readonly Query[] = [];

  add(query: Query): Series {
    const byLine = cached(this.#series, query.shape, () => new Map<string, Series[]>());
    const candidates = cached(byLine, query.site.line, (): Series[] => []);
    let series = continuedBy(query, candidates);
    if (!series) candidates.push((series = new Series(query, this.#recent)));
    series.add(query);
    if (!(query.flags & Flag.internal) && this.#recent.at(-1)?.site !== query.site)
      this.#recent = [...this.#recent.slice(1 - REMEMBERED_READS), query];
    return series;
  }

  all(): Series[] {
    return [...this.#series.values()].flatMap((byLine) => [...byLine.values()].flat());
  }
}

function continuedBy({ site, flags }: Query, candidates: Series[]): Series | undefined {
  if (!continuations.has(site)) continuations.set(site, new Map());
  const known = continuations.get(site) as Map<Site, ReturnType<typeof continuation>>;
  return candidates.slice(-COMPARED_SERIES).findLast((series) => {
    const { first } = series;
    if (first.site.relation !== site.relation || (first.flags ^ flags) & Flag.internal) return false;
    const how = cached(known, first.site, () => continuation(first.site, site));
    if (how === 'recursion') series.isRecursive = true;
    return how !== undefined;
  });
}

/** The series as an N+1, unless it is too short or only looks like one. */
export function loopFrom(series: Series, scope: ScopeKind, threshold: number): Loop | undefined {
  const { first: query, count, milliseconds, isRecursive } = series;
  if (count < threshold || !series.isPerKey) return undefined;
  const parents = parentsOf(series);
  if (!query.site.lazy && !parents && series.isProbing) return undefined;
  return { query, scope, count, milliseconds, isRecursive, parents };
}

/** The last read of the relation's owners, or else one of the same function that gave a row for each query. */
function parentsOf({ first: { site }, before, count }: Series): Query | undefined {
  const owner = site.relation?.slice(0, site.relation.indexOf('.'));
  const sharesFunction = (other: Site): boolean =>
    site.frames.some((frame) => inSameFunction(frame, other.frames[0]));
  const earlier = before.filter((other) => other.rows > 0 && other.site.frames.length > 0);
  return (
    earlier.findLast((other) => owner !== undefined && other.site.entity === owner) ??
    earlier.findLast((other) => other.rows === count && sharesFunction(other.site))
  );
}
