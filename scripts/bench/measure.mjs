import { fileURLToPath } from 'node:url';

export const PROBE = fileURLToPath(new URL('probe.cjs', import.meta.url));

export function percentile(values, rank) {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1];
}
