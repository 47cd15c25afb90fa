import crypto from 'node:crypto';
import { Flag } from '../test-runs/log-format';
import { textOf, type SplitValues } from '../test-runs/sql/statement';

export type Hashes = [key: string, rest: string];

/** Never written, so a hash cannot be tested against a guess. */
const SALT = crypto.randomBytes(16).toString('hex');
/** V8 interns shorter strings as it parses JSON, which makes reading a long log slow. */
const HASH_LENGTH = 11;
const COMPARED_ROWS = 10;

/** What is remembered of a shape from one of its queries to the next. */
export class ShapeHistory {
  inFlight = 0;
  #rest = '';
  #restHash = '';
  #lastHashes?: Hashes;
  #lastResult?: string;

  constructor(readonly id: number) {}

  hashesOf({ key, rest }: SplitValues): Hashes {
    // The rest is mostly a limit that stays the same.
    if (rest !== this.#rest) [this.#rest, this.#restHash] = [rest, hash(rest)];
    return [hash(key), this.#restHash];
  }

  flagsOfResult(hashes: Hashes, rows: unknown[]): number {
    return (isHit(rows) ? Flag.found : 0) | (this.#hasChanged(hashes, rows) ? Flag.changed : 0);
  }

  /** Tells polling from asking twice. Only the result of a repeated query is looked at. */
  #hasChanged(hashes: Hashes, rows: unknown[]): boolean {
    const isRepeat = this.#lastHashes?.[0] === hashes[0] && this.#lastHashes[1] === hashes[1];
    const before = this.#lastResult;
    this.#lastHashes = hashes;
    this.#lastResult = isRepeat ? rows.length + textOf(rows.slice(0, COMPARED_ROWS)) : undefined;
    return isRepeat && before !== undefined && before !== this.#lastResult;
  }
}

function hash(text: string): string {
  if (text === '') return '';
  const salted = SALT + text;
  // The quicker `hash` came with Node 20.12.
  const digest =
    crypto.hash?.('sha256', salted, 'base64url') ??
    crypto.createHash('sha256').update(salted).digest('base64url');
  return digest.slice(0, HASH_LENGTH);
}

/** A count of zero and an EXISTS that is false find nothing, though they return a row. */
function isHit(rows: unknown[]): boolean {
  if (rows.length !== 1) return rows.length > 1;
  const [row] = rows;
  const cells: unknown[] = typeof row === 'object' && row !== null ? Object.values(row) : [row];
  return cells.length !== 1 || (Boolean(cells[0]) && cells[0] !== '0');
}
