import { cached } from '../source/cached';
import type { Files } from '../source/files';
import type { Layout } from '../source/layout';
import { isWithin, joinPath } from '../source/paths';
import { exportHintsOf, type ExportHints } from './export-hints';
import type { FactStore } from './fact-store';
import type { Declaration, FileFacts, TypeDeclaration } from './facts';

/** Where a name leads once every import and re-export has been followed. */
export type Origin =
  | { kind: 'declared'; value?: Exclude<Declaration, { kind: 'import' }>; type?: TypeDeclaration }
  | { kind: 'module'; file: string }
  /** In a package, or in a file that cannot be found. */
  | { kind: 'external'; module: string; path: string[] };

type Import = Extract<Declaration, { kind: 'import' }>;

interface BarrelIndex {
  files: Map<string, string[]>;
  /** Packages that are re-exported whole. */
  externals: string[];
}

/** The project's files as modules: their facts, and the imports between them. */
export class Program {
  /** The number of the last edit after which barrels may lead elsewhere. */
  exportsVersion = 0;
  #touched = new Set<string>();
  /** How many edits there have been, and which was the last of each file. */
  #edits = 0;
  readonly #editedAt = new Map<string, number>();
  /** By file, so that facts which an edit replaces do not keep other files' old facts alive. */
  readonly #remembered = new Map<string, Map<object, () => unknown>>();
  readonly #barrels = new Map<string, BarrelIndex>();
  readonly #hints = new Map<string, ExportHints>();

  constructor(
    readonly layout: Layout,
    readonly files: Files,
    private readonly store: FactStore,
    /** Whether a module is an ORM, which is known by name even where its source is in the project. */
    private readonly isLibrary: (module: string) => boolean,
  ) {}

  facts(file: string): FileFacts | undefined {
    this.#touched.add(file);
    return this.store.factsOf(file);
  }

  /** Runs `read`, and tells which files' facts its result rests on. */
  track<T>(read: () => T): { result: T; files: ReadonlySet<string> } {
    const outer = this.#touched;
    const files = (this.#touched = new Set());
    try {
      return { result: read(), files };
    } finally {
      this.#touched = outer;
    }
  }

  /** Takes note of an edit. True if barrels now lead elsewhere, which tracking does not show. */
  edited(file: string): boolean {
    const before = this.#hints.get(file);
    this.#hints.delete(file);
    this.#remembered.delete(file);
    this.#editedAt.set(file, ++this.#edits);
    if (!before || JSON.stringify(before) === JSON.stringify(this.#hintsOf(file))) return false;
    this.#barrels.clear();
    this.exportsVersion = this.#edits;
    return true;
  }

  /** Runs `read` on the first call, and again after an edit to a file that it read. Every caller comes to rest on those. */
  once<T>(read: () => T): () => T {
    let known: { result: T; files: ReadonlySet<string> } | undefined;
    let validAt = 0;
    return () => {
      if (!known || this.#isEditedSince(validAt, known.files)) known = this.track(read);
      validAt = this.#edits;
      for (const file of known.files) this.#touched.add(file);
      return known.result;
    };
  }

  /** Keeps what was worked out about a piece of a file's facts, as `once` does. A key has one meaning. */
  remember<T>(file: string, key: object, read: () => T): T {
    const ofFile = cached(this.#remembered, file, () => new Map<object, () => unknown>());
    return cached(ofFile, key, () => this.once(read))() as T;
  }

  originOf(declaration: Import): Origin | undefined {
    const { module, name, span } = declaration;
    return this.remember(span.file, declaration, () => this.originOfImport(module, name, span.file));
  }

  originOfImport(module: string, name: string, from: string, seen?: Set<string>): Origin | undefined {
    const file = this.#resolve(module, from);
    const library = file && this.#libraryAround(file, from);
    if (!file || library)
      return { kind: 'external', module: library ?? module, path: name === '*' ? [] : [name] };
    return name === '*' ? { kind: 'module', file } : this.originOfExport(file, name, seen);
  }

  /** `seen` holds the exports that led here, since barrels may form cycles. */
  originOfExport(file: string, name: string, seen = new Set<string>()): Origin | undefined {
    if (seen.size === seen.add(`${file}\0${name}`).size) return undefined;
    const own = this.#ownExport(file, name, seen);
    if (own || name === 'default') return own;
    const { files, externals } = this.#barrelOf(file);
    for (const candidate of files.get(name) ?? []) {
      const origin = this.#ownExport(candidate, name, seen);
      if (origin) return origin;
    }
    const module = externals.find(this.isLibrary) ?? externals[0];
    return module === undefined ? undefined : { kind: 'external', module, path: [name] };
  }

  #isEditedSince(edit: number, files: ReadonlySet<string>): boolean {
    if (edit === this.#edits) return false;
    return this.exportsVersion > edit || [...files].some((file) => (this.#editedAt.get(file) ?? 0) > edit);
  }

  #ownExport(file: string, name: string, seen: Set<string>): Origin | undefined {
    const facts = this.facts(file);
    const exported = facts?.exports.get(name);
    if (!facts || exported === undefined) return undefined;
    const value = typeof exported === 'string' ? facts.scope.values.get(exported) : exported;
    if (value?.kind === 'import') return this.originOfImport(value.module, value.name, file, seen);
    return {
      kind: 'declared',
      value,
      type: typeof exported === 'string' ? facts.scope.types?.get(exported) : undefined,
    };
  }

  #resolve(module: string, from: string): string | undefined {
    return this.isLibrary(module) ? undefined : this.layout.modules.resolve(module, from);
  }

  /** The ORM whose own sources a relative import reaches into from outside, as with a vendored copy. */
  #libraryAround(file: string, from: string): string | undefined {
    const { name, folder } = this.layout.packages.of(file);
    const sources = joinPath(folder, 'src');
    return name && this.isLibrary(name) && isWithin(sources, file) && !isWithin(sources, from)
      ? name
      : undefined;
  }

  #barrelOf(barrel: string): BarrelIndex {
    return cached(this.#barrels, barrel, () => {
      const index: BarrelIndex = { files: new Map(), externals: [] };
      const reached = new Set([barrel]);
      for (const file of reached) {
        const { names, starExports } = this.#hintsOf(file);
        if (file !== barrel) for (const name of names) cached(index.files, name, () => []).push(file);
        for (const module of starExports) {
          const next = this.#resolve(module, file);
          if (next) reached.add(next);
          else index.externals.push(module);
        }
      }
      return index;
    });
  }

  #hintsOf(file: string): ExportHints {
    return cached(this.#hints, file, () => exportHintsOf(this.files.text(file)?.text ?? ''));
  }
}
