import type { Program } from '../../facts/program';
import { cached } from '../../source/cached';
import { relativePath } from '../../source/paths';
import { relationKey, type Entities } from '../outside/entities';
import { mayLeadToFinding } from './roots';
import { candidacyOf, maySelect, type Candidacy } from './candidates';
import { exportsOf, linksOf, type Links } from './links';
import { purposeOf, serves, type Purpose } from './purpose';

interface Scan extends Links {
  candidacy?: Candidacy;
  purpose: Purpose;
  /** The folder of its package. */
  home: string;
  /** Of a file that extends or implements something: whether a class does so, and whether it has async code. */
  hasHeirClass: boolean;
  isAsync: boolean;
  /** These two are worked out only for the files that turn out to be in reach. */
  exports?: string[];
  mayLead?: boolean;
}

const HEIR_CLASS = /(?<!abstract )\bclass\s+\w+[^{]*\b(?:implements|extends)\b/;

/** What an answer rests on when it has asked about a name: its heirs, or whether it is in reach. */
export function nameKey(name: string): string {
  return `name ${name}`;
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
  #names = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly entities: Entities,
  ) {
    this.#unscanned = new Set(program.layout.sources);
  }

  has(file: string): boolean {
    return this.#reached.has(file);
  }

  hasQueries(file: string): boolean {
    return this.#querying.has(file);
  }

  /** The files that are worth reading for their own sake: they have a query, or wait for what may be one. */
  isRoot(file: string): boolean {
    if (this.#querying.has(file)) return true;
    const scan = this.#reached.has(file) ? this.#scans.get(file) : undefined;
    return (
      scan !== undefined &&
      serves(scan.purpose) &&
      (scan.mayLead ??= mayLeadToFinding(this.#textOf(file), (name) =>
        this.entities.hasRelation(relationKey(name, 'any')),
      ))
    );
  }

  /** Whether something of that name is in reach, or has an implementation that is. */
  exports(name: string): boolean {
    return this.#names.has(name);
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
    if (haveEntitiesChanged) for (const scan of this.#scans.values()) scan.mayLead = undefined;
    for (const file of this.#unscanned) {
      const [before, after] = [this.#scans.get(file), this.#scan(file)];
      this.#scans.set(file, after);
      if (before?.exports) after.exports = exportsOf(file, this.#textOf(file));
      const keyOf = (scan: Scan): string => JSON.stringify({ ...scan, mayLead: undefined });
      if (before && keyOf(before) === keyOf(after)) continue;
      isStale = true;
      if (before) this.#index(file, before, 'delete');
      this.#index(file, after, 'add');
      if (before) changed.push(...[...before.bases, ...after.bases].map(([name]) => nameKey(name)));
    }
    this.#unscanned.clear();
    if (!isStale) return changed;
    const [querying, files, names] = [this.#querying, this.#reached, this.#names];
    this.#findAll();
    return [
      ...changed,
      ...differences(querying, this.#querying),
      ...differences(files, this.#reached),
      ...differences(names, this.#names).map(nameKey),
    ];
  }

  #textOf(file: string): string {
    return this.program.files.text(file)?.text ?? '';
  }

  #scan(file: string): Scan {
    const source = this.program.files.text(file);
    const text = source?.text ?? '';
    const purpose = purposeOf(relativePath(this.program.layout.root, file), text);
    const candidacy = (serves(purpose) && maySelect(text)) || (source && candidacyOf(source));
    const { imports, bases, importsOrm } = linksOf(file, text);
    return {
      imports,
      bases,
      importsOrm,
      candidacy,
      purpose,
      hasHeirClass: bases.length > 0 && HEIR_CLASS.test(text),
      isAsync: bases.length > 0 && /\b(?:async|Promise)\b/.test(text),
      home: this.program.layout.packages.of(file).folder,
    };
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
    ).files;
    const { files, names } = this.#spread(
      [...this.#querying].filter((file) => seesOrm.has(file)),
      true,
    );
    for (const file of this.#querying) files.add(file);
    [this.#reached, this.#names] = [files, names];
  }

  /** A call through an interface is followed only where one class implements it. */
  #isOnlyHeir(file: string, name: string, home: string): boolean {
    const { modules, packages } = this.program.layout;
    for (const other of this.#heirs.get(name) ?? []) {
      const [, module] = this.#scans.get(other)?.bases.find(([each]) => each === name) ?? [];
      const from = module === undefined ? other : modules.resolve(module, other);
      const isRival = other !== file && from !== undefined && packages.of(from).folder === home;
      if (isRival && this.#scans.get(other)?.hasHeirClass) return false;
    }
    return true;
  }

  /** These files, and all that import from them. `toInterfaces` adds those that may be given one's class. */
  #spread(first: string[], toInterfaces: boolean): { files: Set<string>; names: Set<string> } {
    const { modules, packages } = this.program.layout;
    const [files, names] = [new Set(first), new Set<string>()];
    const namesByHome = new Map<string, Set<string>>();
    /** The importers of a name that is in reach, by the module that they take it from, until that is in reach too. */
    const waiting = new Map<string, string[]>();
    const draw = (name: string, home: string, isInterface: boolean): void => {
      const known = cached(namesByHome, home, () => new Set<string>());
      if (known.size === known.add(isInterface ? `${name}?` : name).size) return;
      names.add(name);
      for (const [file, module = '.'] of this.#importers.get(name) ?? []) {
        if (files.has(file)) continue;
        // Within a package a name is proof enough, and spares finding the module.
        const isNear =
          module.startsWith('.') && !name.startsWith('/') && this.#scans.get(file)?.home === home;
        const from = isNear ? undefined : modules.resolve(module, file);
        if (
          isNear ||
          (from !== undefined && (isInterface ? packages.of(from).folder === home : files.has(from)))
        )
          files.add(file);
        else if (from !== undefined) cached(waiting, from, () => []).push(file);
      }
    };
    for (const file of files) {
      for (const importer of waiting.get(file) ?? []) files.add(importer);
      const scan = this.#scans.get(file);
      if (!scan || !serves(scan.purpose)) continue;
      for (const name of (scan.exports ??= exportsOf(file, this.#textOf(file)))) draw(name, scan.home, false);
      const mayQuery = toInterfaces && (scan.candidacy ?? scan.isAsync);
      for (const [name, module] of mayQuery ? scan.bases : []) {
        const from = module === undefined ? file : modules.resolve(module, file);
        const home = from === undefined ? undefined : packages.of(from).folder;
        if (home !== undefined && this.#isOnlyHeir(file, name, home)) draw(name, home, true);
      }
    }
    return { files, names };
  }
}

function differences(a: ReadonlySet<string>, b: ReadonlySet<string>): string[] {
  return [...[...a].filter((each) => !b.has(each)), ...[...b].filter((each) => !a.has(each))];
}
