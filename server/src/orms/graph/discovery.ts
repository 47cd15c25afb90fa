import type { Config, ConfigLookup } from '../../config/config';
import type { FileFacts } from '../../facts/facts';
import type { Program } from '../../facts/program';
import { cached } from '../../source/cached';
import { TextSearch } from '../../source/text-search';
import { orms } from '../registry';

const SEEDS = orms.flatMap(({ entityDecorators, schemaFunctions }) => [
  ...entityDecorators,
  ...schemaFunctions,
]);
// Not entities, but mapping API that a rule looks for among a file's imports.
const ALSO_READ = 'EntityRepository';
const MAX_ROUNDS = 5;

const WORD_START = /(?<=([\p{ID_Continue}$]*))/uy;
const WORD = /[\p{ID_Continue}$]+/uy;
/** After a name: it is a decorator, is called, is renamed, or is all of a variable's value. */
const IS_USED = /(?<=@[\w.$]+)|\s*[(<]|\s+as\b|(?<==\s*[\w.$]+)\s*[;\r\n]/y;
/** Bounded, for files of one long line. A longer comment only gets its file parsed. */
const IS_IN_COMMENT = /(?<=^[ \t]*(?:\/\/|\*).{0,500})/my;
const IS_DECORATOR = /(?<=@[\w.]*)/y;
const RENAMED_TO = /[\p{ID_Continue}$]+\s+as\s+([\p{ID_Continue}$]+)\s*[,}]/uy;

/** Tells from text alone which files may declare entities, so that the others are never parsed. */
export class Discovery {
  readonly #files = new Set<string>();
  #sorted?: string[];
  /** The ORMs' entity decorators, and the project's names for them: renames and wrappers. */
  readonly #names = new Set([...SEEDS, ALSO_READ]);
  /** The files that hold each stem. A wrapper's name tends to hold its decorator's, so few are searched twice. */
  readonly #holders = new Map<string, TextSearch>();

  constructor(
    private readonly program: Program,
    configFor: ConfigLookup,
  ) {
    const byFolder = new Map<string, Config>();
    for (const file of program.layout.sources)
      cached(byFolder, file.slice(0, file.lastIndexOf('/')), () => configFor(file));
    for (const { decorators } of new Set(byFolder.values())) {
      for (const [name, meaning] of Object.entries(decorators))
        if (name !== '' && SEEDS.includes(meaning.split('.')[1] ?? '')) this.#names.add(name);
    }
    this.#scanAll();
  }

  /** Sorted, so that the graph does not depend on the order of edits. */
  files(): string[] {
    return (this.#sorted ??= [...this.#files].sort());
  }

  has(file: string): boolean {
    return this.#files.has(file);
  }

  edited(file: string): void {
    const [wasFound, known] = [this.#files.delete(file), this.#names.size];
    for (const search of this.#holders.values()) search.edited(file);
    if (this.program.layout.sources.has(file)) this.#scan(file, stemsOf([...this.#names]));
    if (this.#names.size > known) this.#scanAll(known);
    if (this.#names.size > known || wasFound !== this.#files.has(file)) this.#sorted = undefined;
  }

  /** Searches for the names after the first `known`, and for those that this turns up. */
  #scanAll(known = 0): void {
    for (let round = 0; round < MAX_ROUNDS && this.#names.size > known; round++) {
      const stems = stemsOf([...this.#names].slice(known));
      known = this.#names.size;
      for (const file of new Set(stems.flatMap((stem) => [...this.#holdersOf(stem)])))
        this.#scan(file, stems);
    }
  }

  /** At least the files that hold the stem. */
  #holdersOf(stem: string): ReadonlySet<string> {
    const { layout, files } = this.program;
    const part = [...this.#holders.keys()].find((known) => stem.includes(known)) ?? stem;
    return cached(
      this.#holders,
      part,
      () => new TextSearch(layout.sources, files, (text) => text.includes(part)),
    ).found;
  }

  #scan(file: string, stems: string[]): void {
    const text = this.program.files.text(file)?.text ?? '';
    const uses = this.#usesIn(text, stems).filter(
      (at) => !matchAt(IS_IN_COMMENT, text, at) && (text[at - 1] === '@' || !text.startsWith(ALSO_READ, at)),
    );
    if (uses.length === 0) return;
    const others = uses.filter((at) => !matchAt(IS_DECORATOR, text, at));
    // Other uses matter only with an ORM at hand, or a name of the project's own: `Table(…)` is common elsewhere.
    const isSeed = (at: number): boolean => SEEDS.some((seed) => text.startsWith(seed, at));
    if (
      others.length === uses.length &&
      uses.every(isSeed) &&
      !/typeorm|mikro-orm|sequelize|EntitySchema|defineEntity/.test(text)
    )
      return;
    this.#files.add(file);
    for (const at of others) {
      const alias = matchAt(RENAMED_TO, text, at)?.[1];
      if (alias) this.#names.add(alias);
    }
    const facts = others.length > 0 && this.program.facts(file);
    if (facts) for (const name of wrappersIn(facts, others)) this.#names.add(name);
  }

  /** Where a known name that holds one of the stems is used. A plain search is several times quicker than a pattern. */
  #usesIn(text: string, stems: string[]): number[] {
    const uses: number[] = [];
    for (const stem of stems) {
      for (let at = text.indexOf(stem); at >= 0;) {
        const start = at - (matchAt(WORD_START, text, at)?.[1]?.length ?? 0);
        const word = matchAt(WORD, text, start)?.[0] ?? '';
        if (this.#names.has(word) && matchAt(IS_USED, text, start + word.length)) uses.push(start);
        at = text.indexOf(stem, Math.max(at + 1, start + word.length));
      }
    }
    return uses;
  }
}

/** The names that hold no other. */
function stemsOf(names: string[]): string[] {
  return names.filter((name) => !names.some((other) => other !== name && name.includes(other)));
}

function matchAt(sticky: RegExp, text: string, at: number): RegExpExecArray | null {
  sticky.lastIndex = at;
  return sticky.exec(text);
}

/** The top-level functions and constants around the given places. */
function wrappersIn({ scope, schemas }: FileFacts, places: number[]): string[] {
  const isSchema = (at: number): boolean =>
    schemas.some(({ call: { span } }) => at >= span.start && at < span.end);
  const others = places.filter((at) => !isSchema(at));
  return [...scope.values].flatMap(([name, declaration]) => {
    const value = declaration.kind === 'variable' ? declaration.value : undefined;
    const holds =
      value && value.kind !== 'class' && others.some((at) => at >= value.span.start && at < value.span.end);
    return holds && name !== 'default' ? [name] : [];
  });
}
