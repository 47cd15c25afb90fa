import type { Program } from '../../facts/program';
import { cached } from '../../source/cached';
import { isTestFile, relativePath } from '../../source/paths';
import type { Entities } from '../outside/entities';
import { candidacyOf, type Candidacy } from './candidates';
import { linksOf, type Links } from './links';

interface Scan extends Links {
  candidacy?: Candidacy;
  isTest: boolean;
}

/** What an answer rests on when it has asked which files extend or implement a type. */
export function heirsKey(name: string): string {
  return `heirs of ${name}`;
}

/**
 * The files whose functions can lead to a query, told from their text: those with query code, and those that
 * import a name from one of them, however indirectly. It may hold too many, which only costs time.
 */
export class Reach {
  readonly #scans = new Map<string, Scan>();
  readonly #unscanned: Set<string>;
  /** By name. */
  readonly #importers = new Map<string, Set<string>>();
  readonly #heirs = new Map<string, Set<string>>();
  #querying = new Set<string>();
  #reached = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly entities: Entities,
  ) {
    this.#unscanned = new Set(program.layout.sources);
  }

  has(file: string): boolean {
    return this.#reached.has(file);
  }

  /** The files that are worth reading for their own sake: they have a query, or wait for what may be one. */
  isRoot(file: string): boolean {
    if (this.#querying.has(file)) return true;
    const scan = this.#reached.has(file) ? this.#scans.get(file) : undefined;
    return scan !== undefined && scan.waits && !scan.isTest;
  }

  heirsOf(name: string): string[] {
    return [...(this.#heirs.get(name) ?? [])].sort();
  }

  edited(file: string): void {
    if (this.program.layout.sources.has(file)) this.#unscanned.add(file);
  }

  /** Catches up with edits and with the entities. Gives the files and the keys whose answers have changed. */
  update(haveEntitiesChanged: boolean): string[] {
    const changed: string[] = [];
    let isStale = haveEntitiesChanged;
    for (const file of this.#unscanned) {
      const [before, after] = [this.#scans.get(file), this.#scan(file)];
      this.#scans.set(file, after);
      if (before && JSON.stringify(before) === JSON.stringify(after)) continue;
      isStale = true;
      if (before) this.#index(file, before, 'delete');
      this.#index(file, after, 'add');
      if (before) changed.push(...[...before.bases, ...after.bases].map(heirsKey));
    }
    this.#unscanned.clear();
    if (!isStale) return changed;
    const old = this.#reached;
    this.#spread();
    for (const file of old) if (!this.#reached.has(file)) changed.push(file);
    for (const file of this.#reached) if (!old.has(file)) changed.push(file);
    return changed;
  }

  #scan(file: string): Scan {
    const source = this.program.files.text(file);
    return {
      ...linksOf(file, source?.text ?? ''),
      candidacy: source && candidacyOf(source),
      isTest: isTestFile(relativePath(this.program.layout.root, file)),
    };
  }

  #index(file: string, { imports, bases, isTest }: Scan, how: 'add' | 'delete'): void {
    for (const name of imports) cached(this.#importers, name, () => new Set())[how](file);
    if (!isTest) for (const name of bases) cached(this.#heirs, name, () => new Set())[how](file);
  }

  #spread(): void {
    this.#querying = new Set();
    for (const [file, { candidacy }] of this.#scans)
      if (candidacy === true || (candidacy && this.entities.knowsAny(candidacy))) this.#querying.add(file);
    const reached = (this.#reached = new Set(this.#querying));
    const names = new Set<string>();
    for (const file of reached) {
      const scan = this.#scans.get(file);
      if (!scan || scan.isTest) continue;
      // Who imports an interface may be given its implementation.
      for (const name of [...scan.exports, ...scan.bases.filter((base) => this.#isOwn(base, file, scan))]) {
        if (names.size === names.add(name).size) continue;
        for (const importer of this.#importers.get(name) ?? []) reached.add(importer);
      }
    }
  }

  /** A package's interface, such as `OnModuleInit`, has implementations everywhere. */
  #isOwn(base: string, file: string, { baseModules }: Scan): boolean {
    const module = baseModules[base];
    return module === undefined || this.program.layout.modules.resolve(module, file) !== undefined;
  }
}
