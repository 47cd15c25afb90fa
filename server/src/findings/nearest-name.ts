import { closest, distance } from 'fastest-levenshtein';

/** The candidate that a name is probably a slip for. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const slips = slipsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (slips < least && candidate !== name) [best, least] = [candidate, slips];
  }
  return best;
}

/** Two neighbours swapped are one slip, though two edits. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2) return edits;
  const at = a.split('').findIndex((letter, index) => letter !== b[index]);
  return a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2) === b ? 1 : 2;
}

/** The nearest candidate however far, for a name that must be one of them. */
export function didYouMean(name: string, candidates: readonly string[]): string {
  const sameLetters = candidates.find((each) => each.toLowerCase() === name.toLowerCase());
  return candidates.length > 0 ? `Did you mean "${sameLetters ?? closest(name, candidates)}"?` : '';
}
