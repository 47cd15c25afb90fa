import { Flag } from './log-format';
import type { Query } from './query';
import { Searches } from './searches';

/** The reads of one shape that came by one way, within one scope. */
export class Series {
  count = 0;
  milliseconds = 0;
  isRecursive = false;
  isPaged = false;
  /** It asked again, and got another answer. */
  isPolling = false;
  #last?: Query;
  #hasDifferentKeys = false;
  #untilHit = new Searches();
  #untilMiss = new Searches();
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
    else if (last && (query.flags & Flag.changed || (query.flags ^ last.flags) & Flag.found))
      this.isPolling = true;
    const isHit = (query.flags & Flag.found) !== 0;
    this.#untilHit.add(query.keyHash, isHit);
    this.#untilMiss.add(query.keyHash, !isHit);
    if (query.rows > 1 || (last && query.flags & Flag.concurrent)) this.#isOneByOne = false;
  }

  /** It ran once for each of several keys, at the user's own request. */
  get isPerKey(): boolean {
    return this.#hasDifferentKeys && !(this.first.flags & Flag.internal);
  }

  /** It went on until its first hit or its first miss, as a search for a free name does. */
  get isProbing(): boolean {
    return this.#isOneByOne && (this.#untilHit.arePlausible || this.#untilMiss.arePlausible);
  }

  #restart(): void {
    this.count = this.milliseconds = 0;
    [this.#untilHit, this.#untilMiss] = [new Searches(), new Searches()];
    this.#last = undefined;
    this.#hasDifferentKeys = false;
  }
}
