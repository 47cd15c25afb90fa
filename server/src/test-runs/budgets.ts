import type { ConfigLookup } from '../config/config';
import { matchesGlobs } from '../source/globs';
import type { TestSummary } from './summary';

/** How many queries the config allows a test. */
export function budgetOf({ name, file }: TestSummary, configFor: ConfigLookup): number | undefined {
  if (file === undefined) return undefined;
  const { budgets, folder } = configFor(file);
  return budgets.findLast(
    ({ files, test = '' }) => name.includes(test) && (!files || matchesGlobs(files, folder, file)),
  )?.maxQueries;
}
