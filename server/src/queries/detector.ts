import type { Thresholds } from '../config/config';
import { cached } from '../source/cached';
import { DuplicateFinder } from './duplicates';
import { Recurrences, type Duplicate, type Loop, type Violation } from './evidence';
import { Flag, SCOPE_LETTERS, type ScopeKind, type ViolationRecord } from './log-format';
import { LoopFinder, loopFrom } from './loops';
import type { Query, Site } from './query';
import type { Series } from './series';
import { inSameFunction } from './sites';

interface OpenScope {
  kind: ScopeKind;
  loops: LoopFinder;
  duplicates: DuplicateFinder;
  violations: Violation[];
  /** The number of its latest query. */
  usedAt: number;
}

/** Nothing marks the end of a scope. One that has been idle for this many queries is taken to be over. */
const IDLE_QUERIES = 5000;
const KINDS = new Map(
  Object.entries(SCOPE_LETTERS).map(([kind, letter]) => [letter as string, kind as ScopeKind]),
);

/** Looks for repeats as the queries stream by, one log after another. */
export class Detector {
  readonly loops = new Recurrences<Loop>();
  readonly duplicates = new Recurrences<Duplicate>();
  readonly violations = new Recurrences<Violation>();
  readonly #scopes = new Map<string, OpenScope>();
  #queries = 0;
  #writes = 0;

  constructor(private readonly thresholdsFor: (site: Site) => Thresholds) {}

  add(query: Query): void {
    if (++this.#queries % IDLE_QUERIES === 0) this.#closeIdle(this.#queries - IDLE_QUERIES);
    const { kind, sql } = query.shape;
    if (kind === 'write' || (kind === 'other' && /^rollback/i.test(sql))) this.#writes++;
    if (kind === 'write' && /^delete/i.test(sql)) this.#noteDelete(query);
    if (kind !== 'read' || query.flags & Flag.failed || query.site.isSetup) return;
    if (query.scope.startsWith(SCOPE_LETTERS.setup)) return;
    const { loops, duplicates } = this.#scopeOf(query);
    duplicates.add(query, loops.add(query), this.#writes);
  }

  addViolation({ table, constraint, columns, cause }: ViolationRecord, query: Query): void {
    const { kind: scope, violations } = this.#scopeOf(query);
    violations.push({
      query,
      scope,
      count: 1,
      milliseconds: query.milliseconds,
      table,
      constraint,
      columns,
      cause,
    });
  }

  endLog(): void {
    this.#closeIdle(Infinity);
  }

  #scopeOf({ scope: id }: Query): OpenScope {
    const scope = cached(this.#scopes, id, () => ({
      kind: KINDS.get(id.charAt(0)) ?? 'process',
      loops: new LoopFinder(),
      duplicates: new DuplicateFinder(),
      violations: [],
      usedAt: 0,
    }));
    scope.usedAt = this.#queries;
    return scope;
  }

  /** The function whose insert failed goes on to delete from that table. A test that does so is tidying up. */
  #noteDelete({ scope, shape, site }: Query): void {
    for (const violation of this.#scopes.get(scope)?.violations ?? []) {
      const isFollowUp = inSameFunction(violation.query.site.frames[0], site.frames[0]) && !site.isTestCode;
      if (isFollowUp && violation.table === shape.table) violation.cause ??= 'insert-before-delete';
    }
  }

  #closeIdle(since: number): void {
    for (const [id, scope] of this.#scopes) {
      if (scope.usedAt >= since) scope.duplicates.forgetSingles();
      else if (this.#scopes.delete(id)) this.#close(scope);
    }
  }

  #close({ kind: scope, loops, duplicates, violations }: OpenScope): void {
    const looping = new Set<Series>();
    const pagedLines = new Set<string>();
    for (const series of loops.all()) {
      const { site } = series.first;
      if (series.isPaged) pagedLines.add(site.line);
      if (series.count < 2) continue;
      const { lazyLoad, nPlusOne } = this.thresholdsFor(site);
      const loop = loopFrom(series, scope, site.lazy ? lazyLoad : nPlusOne);
      if (!loop) continue;
      looping.add(series);
      this.loops.add(loop);
    }
    for (const { count, milliseconds, series } of duplicates.all()) {
      // An N+1 says more, and a call that pages may count the rows anew for each page.
      if (series.some((each) => looping.has(each) || pagedLines.has(each.first.site.line))) continue;
      const queries = series.map(({ first }) => first).filter(({ site }) => site.frames.length > 0);
      const query = queries.find(({ site }) => !site.isTestCode) ?? queries[0];
      if (!query || count < this.thresholdsFor(query.site).duplicateQuery) continue;
      const others = queries.filter((other) => other !== query).map(({ site }) => site);
      this.duplicates.add({ query, scope, count, milliseconds, others });
    }
    for (const violation of violations)
      this.violations.add(violation, `${violation.constraint} ${violation.cause}`);
  }
}
