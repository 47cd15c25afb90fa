import { markEntries, type Entry } from '../operations';
import type { Class, Patch } from '../patch';

type EntryPatch = <Self>(file: string, methods: string, entry?: Entry<Self>) => Patch;

/** For an ORM whose classes each lie in a file of their own name. `methods` are separated by spaces. */
export function entriesOf(orm: string): EntryPatch {
  return (file, methods, entry) => ({
    file: `${file}.js`,
    name: file.slice(file.lastIndexOf('/') + 1),
    apply: ({ prototype }: Class) => markEntries(prototype, methods.split(/\s+/), { orm, ...entry }),
  });
}
