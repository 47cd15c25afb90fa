import { diffArrays } from 'diff';

export interface FollowedLine {
  line: number;
  isChanged: boolean;
}

/** Past this many changed lines a file counts as rewritten, which keeps the diff quick. */
const MAX_CHANGES = 600;

/** Where a file's lines at the time of a run are now, from a hash per line then and now. Lines count from 1. */
export class LineMap {
  readonly hasChanges: boolean;
  /** By old line; absent where it was deleted. */
  readonly #followed: (FollowedLine | undefined)[] = [undefined];
  /** By present line: its old number, where it is unchanged. */
  readonly #origins: (number | undefined)[] = [undefined];

  constructor(then: string[], now: string[]) {
    const parts = diffArrays(then, now, { maxEditLength: MAX_CHANGES }) ?? [
      { count: then.length, removed: true, added: false },
      { count: now.length, removed: false, added: true },
    ];
    this.hasChanges = parts.some(({ added, removed }) => added || removed);
    for (const [index, { count, added, removed }] of parts.entries()) {
      const next = parts[index + 1];
      const replacements = removed && next?.added ? next.count : 0;
      const first = this.#origins.length;
      for (let step = 0; step < count; step++) {
        if (!removed) this.#origins.push(added ? undefined : this.#followed.length);
        if (added) continue;
        const line = first + (removed ? Math.min(step, replacements - 1) : step);
        this.#followed.push(removed && replacements === 0 ? undefined : { line, isChanged: removed });
      }
    }
  }

  follow(oldLine: number): FollowedLine | undefined {
    return this.#followed[oldLine];
  }

  /** The old number of a present line that is as it was. */
  originOf(line: number): number | undefined {
    return this.#origins[line];
  }

  /** Whether these present lines stood there in a row, as they are. */
  isUnchanged(first: number, last: number): boolean {
    const start = this.#origins[first];
    return (
      start !== undefined &&
      this.#origins.slice(first, last + 1).every((origin, step) => origin === start + step)
    );
  }
}
