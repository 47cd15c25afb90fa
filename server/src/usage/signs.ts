import type { Program } from '../facts/program';
import { cached } from '../source/cached';
import { sideFilesOf, type SideFiles } from './side-files';

interface Search {
  matches: (file: string) => boolean;
  files: Set<string>;
  /** How many edits there have been since it was last asked for. */
  age: number;
}

const MAX_AGE = 20;

/** Searches the project's text, and keeps the answers up to date for as long as they are asked for. */
export class Signs {
  readonly #searches = new Map<string, Search>();
  readonly #sideFiles = new Map<SideFiles, ReadonlySet<string>>();

  constructor(private readonly program: Program) {}

  shows(sign: RegExp, where?: SideFiles): boolean {
    const search = cached(this.#searches, `${where} ${sign}`, () => {
      const { layout, files } = this.program;
      const among = where
        ? cached(this.#sideFiles, where, () => new Set(sideFilesOf(this.program, where)))
        : layout.sources;
      const matches = (file: string): boolean => among.has(file) && sign.test(files.text(file)?.text ?? '');
      return { matches, files: new Set([...among].filter(matches)), age: 0 };
    });
    search.age = 0;
    return search.files.size > 0;
  }

  edited(file: string): void {
    for (const [key, search] of this.#searches) {
      if (++search.age > MAX_AGE) this.#searches.delete(key);
      else if (search.matches(file)) search.files.add(file);
      else search.files.delete(file);
    }
  }
}
