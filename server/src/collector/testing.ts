// `ormlens/testing`. It watches the drivers by itself, so it works with or without `ormlens run`.
import { AsyncLocalStorage } from 'node:async_hooks';
import { driverPatches } from './drivers/index';
import { applyPatches, patchFinder } from './patch';
import { watchRequests } from './requests';
import type { CountedQueries } from './testing.d';

/** The lists of the counts under way, which may be nested. */
const contexts = new AsyncLocalStorage<string[][] | undefined>();
const open = new Set<string[]>();
const patched = new WeakSet<object>();
let stopWatchingRequests: (() => void) | undefined;

const patchesFor = patchFinder(
  driverPatches({
    contexts,
    comesLate: true,
    begin({ statement: { shape } }) {
      if (shape.kind === 'other') return undefined;
      for (const queries of contexts.getStore() ?? []) if (open.has(queries)) queries.push(shape.sql);
      return undefined;
    },
  }),
);

export async function countQueries<T>(callback: () => T): Promise<CountedQueries<Awaited<T>>> {
  patchLoadedDrivers();
  const queries: string[] = [];
  if (open.size === 0) stopWatchingRequests = watchRequests(contexts, countsOfRequest);
  open.add(queries);
  try {
    // A query builder runs only once it is awaited, and that must happen within the count.
    const result = await contexts.run(
      [...(contexts.getStore() ?? []), queries],
      async () => await callback(),
    );
    if (patchLoadedDrivers() > 0)
      throw new Error(
        'countQueries: the database driver was first loaded inside the callback. Connect before counting.',
      );
    return { count: queries.length, queries, result };
  } finally {
    open.delete(queries);
    if (open.size === 0) stopWatchingRequests?.();
  }
}

/** A server that was started outside every count cannot tell whose request it serves. */
function countsOfRequest(): string[][] {
  const own = contexts.getStore()?.filter((queries) => open.has(queries));
  return own?.length ? own : [...open];
}

/** Gives the number of files that were new. */
function patchLoadedDrivers(): number {
  const fresh = Object.keys(require.cache).flatMap((file) => {
    const patches = patchesFor(file);
    const module = patches.length > 0 ? require.cache[file] : undefined;
    return module && !patched.has(module) ? [{ module, patches }] : [];
  });
  for (const { module, patches } of fresh) {
    patched.add(module);
    applyPatches(patches, module);
  }
  return fresh.length;
}
