import type { Program } from '../../facts/program';
import { cached } from '../../source/cached';
import { TextSearch } from '../../source/text-search';
import { sideFilesOf, type SideFiles } from './side-files';

interface Search {
  files: TextSearch;
  /** How many edits there have been since it was last asked for. */
  age: number;
}

const MAX_AGE = 20;

/** Searches the project's text, and keeps the answers up to date for as long as they are asked for. */
export class Signs {
  readonly #searches = new Map<string, Search>();
  readonly #sideFiles = new Map<SideFiles, ReadonlySet<string>>();

  constructor(private readonly program: Program) {}

  filesWith(sign: RegExp, where?: SideFiles): ReadonlySet<string> {
    const search = cached(this.#searches, `${where} ${sign}`, () => {
      const { layout, files } = this.program;
      const among = where
        ? cached(this.#sideFiles, where, () => new Set(sideFilesOf(this.program, where)))
        : layout.sources;
      return { files: new TextSearch(among, files, (text) => sign.test(text)), age: 0 };
    });
    search.age = 0;
    return search.files.found;
  }

  edited(file: string): void {
    for (const [key, search] of this.#searches) {
      if (++search.age > MAX_AGE) this.#searches.delete(key);
      else search.files.edited(file);
    }
  }
}
