import { closest, distance } from 'fastest-levenshtein';

/** The candidate that a name is probably a slip for. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const slips = distance(name.toLowerCase(), candidate.toLowerCase());
    if (slips < least && candidate !== name) [best, least] = [candidate, slips];
  }
  return best;
}

/** The nearest candidate however far, for a name that must be one of them. */
export function didYouMean(name: string, candidates: readonly string[]): string {
  return candidates.length > 0 ? `Did you mean "${closest(name, candidates)}"?` : '';
}
