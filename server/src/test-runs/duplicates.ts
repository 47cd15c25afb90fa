import { cached } from '../source/cached';
import { Flag, type ShapeRecord } from './log-format';
import type { Query } from './query';
import type { Series } from './series';

/** Reads with one shape and the same values. */
export interface SameReads {
  count: number;
  milliseconds: number;
  /** The series that they belong to. */
  series: Series[];
  found: number;
  /** The result changed, so the code was waiting for that. */
  isPolling: boolean;
}

/** Counts the equal reads of one scope between two writes. */
export class DuplicateFinder {
  readonly #open = new Map<ShapeRecord, Map<string, SameReads>>();
  readonly #closed: SameReads[] = [];
  #writes = 0;

  add(query: Query, series: Series): void {
    if (query.flags & Flag.internal) return;
    if (query.writes !== this.#writes) this.#close();
    this.#writes = query.writes;
    const byValues = cached(this.#open, query.shape, () => new Map<string, SameReads>());
    const same = cached(byValues, query.keyHash + query.restHash, () => ({
      count: 0,
      milliseconds: 0,
      series: [series],
      found: query.flags & Flag.found,
      isPolling: false,
    }));
    same.count++;
    same.milliseconds += query.milliseconds;
    const hasChanged = query.flags & Flag.changed || (query.flags & Flag.found) !== same.found;
    if (hasChanged && same.count > 1) same.isPolling = true;
    if (!same.series.includes(series)) same.series.push(series);
  }

  /** Bounds the memory of a scope that never ends. */
  forgetSingles(): void {
    for (const byValues of this.#open.values())
      for (const [values, { count }] of byValues) if (count === 1) byValues.delete(values);
  }

  all(): SameReads[] {
    this.#close();
    return this.#closed;
  }

  #close(): void {
    for (const byValues of this.#open.values())
      for (const same of byValues.values()) if (same.count > 1 && !same.isPolling) this.#closed.push(same);
    this.#open.clear();
  }
}
