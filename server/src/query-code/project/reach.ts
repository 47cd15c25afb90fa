import type { Program } from '../../facts/program';
import { cached } from '../../source/cached';
import { relativePath } from '../../source/paths';
import type { Entities } from '../outside/entities';
import { candidacyOf, maySelect, type Candidacy } from './candidates';
import { exportsOf, linksOf, mayLeadToFinding, type Links } from './links';
import { purposeOf, serves, type Purpose } from './purpose';

interface Scan extends Links {
  candidacy?: Candidacy;
  purpose: Purpose;
  /** These two are worked out only for the files that turn out to be in reach. */
  exports?: string[];
  mayLead?: boolean;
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
  /** By name. An importer comes with the module that it names. */
  readonly #importers = new Map<string, Map<string, string | undefined>>();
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
    return scan !== undefined && serves(scan.purpose) && (scan.mayLead ??= mayLeadToFinding(this.#textOf(file)));
  }

  purposeOf(file: string): Purpose {
    return this.#scans.get(file)?.purpose ?? 'serving';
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
      if (before?.exports) after.exports = exportsOf(file, this.#textOf(file));
      const keyOf = (scan: Scan): string => JSON.stringify({ ...scan, mayLead: undefined });
      if (before && keyOf(before) === keyOf(after)) continue;
      isStale = true;
      if (before) this.#index(file, before, 'delete');
      this.#index(file, after, 'add');
      if (before) changed.push(...[...before.bases, ...after.bases].map(([name]) => heirsKey(name)));
    }
    this.#unscanned.clear();
    if (!isStale) return changed;
    const old = this.#reached;
    this.#findAll();
    for (const file of old) if (!this.#reached.has(file)) changed.push(file);
    for (const file of this.#reached) if (!old.has(file)) changed.push(file);
    return changed;
  }

  #textOf(file: string): string {
    return this.program.files.text(file)?.text ?? '';
  }

  #scan(file: string): Scan {
    const source = this.program.files.text(file);
    const text = source?.text ?? '';
    const purpose = purposeOf(relativePath(this.program.layout.root, file), text);
    const candidacy = (serves(purpose) && maySelect(text)) || (source && candidacyOf(source));
    return { ...linksOf(file, text), candidacy, purpose };
  }

  #index(file: string, { imports, bases, purpose }: Scan, how: 'add' | 'delete'): void {
    for (const [name, module] of imports) {
      const importers = cached(this.#importers, name, () => new Map<string, string | undefined>());
      if (how === 'add') importers.set(file, module);
      else importers.delete(file);
    }
    if (purpose !== 'test') for (const [name] of bases) cached(this.#heirs, name, () => new Set())[how](file);
  }

  #findAll(): void {
    const scans = [...this.#scans];
    const isKnown = (names: Candidacy): boolean => names === true || this.entities.knowsAny(names);
    this.#querying = new Set(
      scans.flatMap(([file, { candidacy }]) => (candidacy && isKnown(candidacy) ? file : [])),
    );
    // Much else looks like a query, as in a front end. It is read, but draws in no other file.
    const seesOrm = this.#spread(
      scans.flatMap(([file, { importsOrm }]) => (importsOrm ? file : [])),
      false,
    );
    this.#reached = this.#spread(
      [...this.#querying].filter((file) => seesOrm.has(file)),
      true,
    );
    for (const file of this.#querying) this.#reached.add(file);
  }

  /** These files, and all that import from them. `toInterfaces` adds those that may be given one's class. */
  #spread(files: string[], toInterfaces: boolean): Set<string> {
    const { modules, packages } = this.program.layout;
    const reached = new Set(files);
    const [exported, inherited] = [new Set<string>(), new Set<string>()];
    /** The importers of a name that is in reach, by the module that they take it from, until that is in reach too. */
    const waiting = new Map<string, string[]>();
    for (const file of reached) {
      for (const importer of waiting.get(file) ?? []) reached.add(importer);
      const scan = this.#scans.get(file);
      if (!scan || !serves(scan.purpose)) continue;
      scan.exports ??= exportsOf(file, this.#textOf(file));
      for (const [importer, from] of this.#importersOf(scan.exports, exported, reached)) {
        if (reached.has(from)) reached.add(importer);
        else cached(waiting, from, () => []).push(importer);
      }
      const mayQuery = toInterfaces && (scan.candidacy ?? /\b(?:async|Promise)\b/.test(this.#textOf(file)));
      for (const [name, module] of mayQuery ? scan.bases : []) {
        const home = module === undefined ? file : modules.resolve(module, file);
        if (home === undefined || inherited.size === inherited.add(`${name} ${packages.of(home).folder}`).size) continue;
        for (const [importer, from] of this.#importersOf([name], new Set(), reached))
          if (packages.of(from) === packages.of(home)) reached.add(importer);
      }
    }
    return reached;
  }

  /** The importers of those names that are not `done`, each with the project's file that it takes the name from. */
  *#importersOf(names: string[], done: Set<string>, reached: Set<string>): Iterable<[string, string]> {
    for (const name of names) {
      if (done.size === done.add(name).size) continue;
      for (const [file, module] of this.#importers.get(name) ?? []) {
        if (reached.has(file)) continue;
        const from = module === undefined ? file : this.program.layout.modules.resolve(module, file);
        if (from !== undefined) yield [file, from];
      }
    }
  }
}
