import type { Program } from '../facts/program';
import { cached } from '../source/cached';
import { relativePath } from '../source/paths';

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
  #migrations?: string[];

  constructor(private readonly program: Program) {}

  shows(sign: RegExp, where?: 'migrations'): boolean {
    const search = cached(this.#searches, `${where} ${sign}`, () => {
      const { sources } = this.program.layout;
      const files = where
        ? (this.#migrations ??= [...sources].filter((file) => this.#isMigration(file)))
        : [...sources];
      const has = (file: string): boolean => sign.test(this.program.files.text(file)?.text ?? '');
      const matches = (file: string): boolean => (!where || this.#isMigration(file)) && has(file);
      return { matches, files: new Set(files.filter(has)), age: 0 };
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

  #isMigration(file: string): boolean {
    return /migration/i.test(file) && /migration/i.test(relativePath(this.program.layout.root, file));
  }
}
