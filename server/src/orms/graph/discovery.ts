import type { ConfigLookup } from '../../config/config';
import type { FileFacts } from '../../facts/facts';
import type { Program } from '../../facts/program';
import { cached } from '../../source/cached';
import { orms } from '../registry';

const SEEDS = orms.flatMap(({ entityDecorators, schemaFunctions }) => [
  ...entityDecorators,
  ...schemaFunctions,
]);
// Not entities, but mapping API that a rule looks for among a file's imports.
const ALSO_READ = 'EntityRepository';
const NAME = '[\\p{ID_Continue}$]+';
const MAX_ROUNDS = 5;

/** Tells from text alone which files may declare entities, so that the others are never parsed. */
export class Discovery {
  readonly files = new Set<string>();
  /** The ORMs' entity decorators, and the project's names for them: renames and wrappers. */
  readonly #names = new Set([...SEEDS, ALSO_READ]);
  /** The names that hold no other. A plain search for these rules out most files. */
  #stems: string[] = [];
  #use = /$^/;
  #alias = /$^/;

  constructor(
    private readonly program: Program,
    configFor: ConfigLookup,
  ) {
    const folders = new Map<string, unknown>();
    for (const file of program.layout.sources) {
      cached(folders, file.slice(0, file.lastIndexOf('/')), () => {
        for (const [name, meaning] of Object.entries(configFor(file).decorators)) {
          if (SEEDS.includes(meaning.split('.')[1] ?? '')) this.#names.add(name);
        }
      });
    }
    this.#scanAll();
  }

  edited(file: string): void {
    this.files.delete(file);
    const known = this.#names.size;
    if (this.program.layout.sources.has(file)) this.#scan(file);
    if (this.#names.size > known) this.#scanAll();
  }

  #scanAll(): void {
    for (let round = 0, known = 0; round < MAX_ROUNDS && this.#names.size > known; round++) {
      const fresh = [...this.#names].slice(known);
      known = this.#names.size;
      this.#compile(fresh);
      for (const file of this.program.layout.sources) this.#scan(file);
    }
    this.#compile([...this.#names]);
  }

  #compile(names: string[]): void {
    this.#stems = names.filter((name) => !names.some((other) => other !== name && name.includes(other)));
    const any = `(?:${names.map((name) => name.replaceAll('$', '\\$')).join('|')})`;
    this.#use = new RegExp(
      `\\b${any}\\b(?:(?<=@[\\w.]+)|\\s*[(<]|\\s+as\\b|(?<==\\s*[\\w.]+)\\s*[;\\n])`,
      'g',
    );
    this.#alias = new RegExp(`\\b${any}\\s+as\\s+(${NAME})\\s*[,}]`, 'gu');
  }

  #scan(file: string): void {
    const text = this.program.files.text(file)?.text ?? '';
    if (!this.#stems.some((stem) => text.includes(stem))) return;
    const uses = Array.from(text.matchAll(this.#use), ({ index }) => index).filter(
      (at) => !isInComment(text, at) && (text[at - 1] === '@' || !text.startsWith(ALSO_READ, at)),
    );
    if (uses.length === 0) return;
    const decorates = uses.filter((at) => /@[\w.]*$/.test(text.slice(Math.max(0, at - 40), at)));
    // Other uses matter only with an ORM at hand, or a name of the project's own: `Table(…)` is common elsewhere.
    const isSeed = (at: number): boolean => SEEDS.some((seed) => text.startsWith(seed, at));
    if (
      decorates.length === 0 &&
      uses.every(isSeed) &&
      !/typeorm|mikro-orm|sequelize|EntitySchema|defineEntity/.test(text)
    )
      return;
    this.files.add(file);
    for (const [, alias = ''] of text.matchAll(this.#alias)) this.#names.add(alias);
    if (decorates.length === uses.length) return;
    const facts = this.program.facts(file);
    if (facts)
      for (const name of wrappersIn(
        facts,
        uses.filter((at) => !decorates.includes(at)),
      ))
        this.#names.add(name);
  }
}

function isInComment(text: string, at: number): boolean {
  return /^\s*(?:\/\/|\*)/.test(text.slice(text.lastIndexOf('\n', at) + 1, at));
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
