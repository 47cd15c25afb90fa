import { cached } from '../source/cached';
import type { Loop } from './evidence';
import { Flag, type ScopeKind, type ShapeRecord } from './log-format';
import type { Query, Site } from './query';
import { Series } from './series';
import { continuation, inSameFunction, isCutOff, type Continuation } from './sites';

const REMEMBERED_READS = 8;
/** One line may be reached in many ways within a scope. Only so many are compared with a new query. */
const COMPARED_SERIES = 50;

const continuations = new WeakMap<Site, Map<Site, Continuation>>();

/** Sorts the reads of one scope into series. */
export class LoopFinder {
  readonly #series = new Map<ShapeRecord, Map<string, Series[]>>();
  readonly #recent: Query[] = [];

  add(query: Query): Series {
    const byLine = cached(this.#series, query.shape, () => new Map<string, Series[]>());
    const candidates = cached(byLine, query.site.line, (): Series[] => []);
    let series = continuedBy(query, candidates);
    if (!series) candidates.push((series = new Series(query, this.#recent.slice())));
    else if (series.count === 1) adoptOpening(series, candidates);
    series.add(query);
    return series;
  }

  /** Any read may turn out to have loaded the parents of a loop. */
  remember(query: Query): void {
    if (query.flags & Flag.internal || this.#recent.at(-1)?.site === query.site) return;
    if (this.#recent.push(query) > REMEMBERED_READS) this.#recent.shift();
  }

  all(): Series[] {
    return [...this.#series.values()].flatMap((byLine) => [...byLine.values()].flat());
  }
}

function continuedBy({ site, flags }: Query, candidates: Series[]): Series | undefined {
  return candidates.findLast((series, at) => {
    const { first } = series;
    const isOtherRelation = first.site.relation && site.relation && first.site.relation !== site.relation;
    if (isOtherRelation || first.site.lazy !== site.lazy || (first.flags ^ flags) & Flag.internal)
      return false;
    if (first.site === site) return true;
    const how = at >= candidates.length - COMPARED_SERIES ? continuationOf(first.site, site) : undefined;
    if (how === 'recursion') series.isRecursive = true;
    return how !== undefined;
  });
}

function continuationOf(earlier: Site, later: Site): Continuation {
  const known = continuations.get(later) ?? new Map<Site, Continuation>();
  continuations.set(later, known);
  return cached(known, earlier, () => continuation(earlier, later));
}

/** A loop that goes on from a callback starts with one query that came by another way. */
function adoptOpening(series: Series, candidates: Series[]): void {
  const at = candidates.lastIndexOf(series) - 1;
  const opening = candidates[at];
  if (opening?.count !== 1 || !series.before.includes(opening.first)) return;
  if (!isCutOff(opening.first.site, series.first.site)) return;
  candidates.splice(at, 1);
  series.add(opening.first);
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
