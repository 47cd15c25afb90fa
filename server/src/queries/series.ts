import { Flag } from './log-format';
import type { Query } from './query';

/** The reads of one shape that came by one way, within one scope. */
export class Series {
  count = 0;
  milliseconds = 0;
  isRecursive = false;
  isPaged = false;
  #last?: Query;
  #hasDifferentKeys = false;
  #hits = 0;
  #isOneByOne = true;

  constructor(
    readonly first: Query,
    /** The reads just before it, the latest last. */
    readonly before: readonly Query[],
  ) {}

  add(query: Query): void {
    // Of a run of batches, the last may hold one item, and look like a query for one key.
    if (this.#last && query.lists < this.#last.lists) return;
    if (this.#last && query.lists > this.#last.lists) this.#restart();
    const last = this.#last;
    this.#last = query;
    if (last?.keyHash === query.keyHash && last.restHash !== query.restHash) {
      this.isPaged = true;
      return;
    }
    this.count++;
    this.milliseconds += query.milliseconds;
    if (last && last.keyHash !== query.keyHash) this.#hasDifferentKeys = true;
    if (query.flags & Flag.found) this.#hits++;
    if (query.rows > 1 || (last && query.flags & Flag.concurrent)) this.#isOneByOne = false;
  }

  /** It ran once for each of several keys, at the user's own request. */
  get isPerKey(): boolean {
    return this.#hasDifferentKeys && !(this.first.flags & Flag.internal);
  }

  /** It went on until its first hit or its first miss, as a search for a free name does. */
  get isProbing(): boolean {
    const endsOnHit = ((this.#last?.flags ?? 0) & Flag.found) !== 0;
    return this.#isOneByOne && this.#hits === (endsOnHit ? 1 : this.count - 1);
  }

  #restart(): void {
    this.count = this.milliseconds = this.#hits = 0;
    this.#last = undefined;
    this.#hasDifferentKeys = false;
  }
}
