/** More searches than this through the same lines are a loop over items, whatever each of them does. */
const MAX_SEARCHES = 2;

/** Reads a series of queries as searches, each of which goes on until it has one outcome: a hit, or a miss. */
export class Searches {
  #queries = 0;
  #searches = 0;
  /** The first key of the search under way, and of the one before. */
  #start?: string;
  #previousStart?: string;

  add(key: string, endsSearch: boolean): void {
    this.#queries++;
    // A search that starts over, once the name that it found has been taken, is still the same search.
    if (this.#start === undefined && (endsSearch || key !== this.#previousStart)) this.#searches++;
    this.#start ??= key;
    if (endsSearch) [this.#previousStart, this.#start] = [this.#start, undefined];
  }

  /** A loop over items, of which some are missing, would make mostly searches of one query. */
  get arePlausible(): boolean {
    return this.#start === undefined && this.#searches <= Math.min(MAX_SEARCHES, this.#queries / 2);
  }
}
