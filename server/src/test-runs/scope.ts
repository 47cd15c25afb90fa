import type { Thresholds } from '../config/config';
import { DuplicateFinder } from './duplicates';
import type { Duplicate, Loop, Violation } from './evidence';
import type { ScopeKind, ShapeRecord } from './log-format';
import { LoopFinder, loopFrom } from './loops';
import type { Query, Site } from './query';
import type { Series } from './series';

/** What has been seen of one request, test or process. */
export class Scope {
  readonly violations: Violation[] = [];
  /** The number of its latest query. */
  usedAt = 0;
  /** Most scopes are short and repeat nothing, so their reads only wait here until they end. */
  #waiting: Query[] = [];
  #finders?: { loops: LoopFinder; duplicates: DuplicateFinder };

  constructor(
    readonly kind: ScopeKind,
    readonly openedAt: number,
  ) {}

  addRead(query: Query): void {
    this.#waiting.push(query);
  }

  /** Keeps a scope that goes on and on within bounds. */
  compact(): void {
    this.#finders?.duplicates.forgetSingles();
    this.#digest(() => true);
  }

  close(thresholdsFor: (site: Site) => Thresholds): { loops: Loop[]; duplicates: Duplicate[] } | undefined {
    const repeated = repeatedShapes(this.#waiting);
    if (!this.#finders && repeated.size === 0) return undefined;
    const isWhole = !this.#finders;
    const finders = this.#digest((shape) => !isWhole || repeated.has(shape));
    const loops = new Map<Series, Loop>();
    const pagedLines = new Set<string>();
    for (const series of finders.loops.all()) {
      const { site } = series.first;
      if (series.isPaged) pagedLines.add(site.line);
      if (series.count < 2) continue;
      const { lazyLoad, nPlusOne } = thresholdsFor(site);
      const loop = loopFrom(series, this.kind, site.lazy ? lazyLoad : nPlusOne);
      if (loop) loops.set(series, loop);
    }
    const duplicates = finders.duplicates.all().flatMap(({ count, milliseconds, series }) => {
      // An N+1 says more, and a call that pages may count the rows anew for each page.
      if (series.some((each) => loops.has(each) || pagedLines.has(each.first.site.line))) return [];
      // What a poll waits for may be a write of the same process.
      if (series.some(({ isPolling }) => isPolling)) return [];
      const queries = series.map(({ first }) => first).filter(({ site }) => site.frames.length > 0);
      const query = queries.find(({ site }) => !site.isTestCode) ?? queries[0];
      if (!query || count < thresholdsFor(query.site).duplicateQuery) return [];
      const others = queries.filter((other) => other !== query).map(({ site }) => site);
      return { query, scope: this.kind, count, milliseconds, others };
    });
    return { loops: [...loops.values()], duplicates };
  }

  #digest(mayRepeat: (shape: ShapeRecord) => boolean): { loops: LoopFinder; duplicates: DuplicateFinder } {
    const { loops, duplicates } = (this.#finders ??= {
      loops: new LoopFinder(),
      duplicates: new DuplicateFinder(),
    });
    for (const query of this.#waiting) {
      if (mayRepeat(query.shape)) duplicates.add(query, loops.add(query));
      loops.remember(query);
    }
    this.#waiting = [];
    return this.#finders;
  }
}

function repeatedShapes(queries: Query[]): Set<ShapeRecord> {
  const [seen, repeated] = [new Set<ShapeRecord>(), new Set<ShapeRecord>()];
  for (const { shape } of queries) (seen.has(shape) ? repeated : seen).add(shape);
  return repeated;
}
