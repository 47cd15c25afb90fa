import type ts from 'typescript';
import type { Program } from '../facts/program';
import type { EntityGraph } from '../model/graph';
import { parse } from '../source/parse';
import { isTestFile, relativePath } from '../source/paths';
import type { SourceText } from '../source/source-text';
import { candidacyOf, runsOnce, type Candidacy } from './candidates';
import { Entities } from './outside/entities';
import { Outside } from './outside/outside';
import { Signs } from './signs';
import { isSuspect, noUsage, type FileUsage, type Usage } from './usage';
import { readUsage } from './walk/file';

interface Reading {
  usage: FileUsage;
  serves: boolean;
  isSuspect: boolean;
  outside: Outside;
}

/** Trees that were parsed for their facts, held until their query code is read so that no file is parsed twice. */
export type WaitingTrees = Map<SourceText, ts.SourceFile>;

/** Reads query code on demand. After an edit elsewhere, a file is read again only if it would be told something new. */
export class UsageIndex {
  readonly #candidates = new Map<string, Candidacy>();
  readonly #unscanned: Set<string>;
  readonly #readings = new Map<string, Reading>();
  readonly #signs: Signs;
  readonly #entities = new Entities();
  #exportsVersion = 0;

  constructor(
    private readonly program: Program,
    private readonly trees: WaitingTrees,
  ) {
    this.#unscanned = new Set(program.layout.sources);
    this.#signs = new Signs(program);
  }

  edited(file: string): void {
    const movesExports = this.#exportsVersion !== this.program.exportsVersion;
    this.#exportsVersion = this.program.exportsVersion;
    this.#readings.delete(file);
    this.#candidates.delete(file);
    if (this.program.layout.sources.has(file)) this.#unscanned.add(file);
    for (const { outside } of this.#readings.values())
      if (movesExports || outside.restsOn(file)) outside.doubt();
    this.#signs.edited(file);
  }

  usage(graph: EntityGraph, wanted: (file: string) => boolean, which: 'all' | 'suspect'): Usage {
    const changed = this.#entities.update(graph);
    if (changed === 'all' || changed?.length)
      for (const { outside } of this.#readings.values())
        if (changed === 'all' || changed.some((id) => outside.restsOn(id))) outside.doubt();
    const files = graph.entities.size > 0 ? this.#candidatesAmong(wanted) : [];
    const unread = new Set(files.filter((file) => !this.#readings.get(file)?.outside.stillHolds()));
    for (const file of unread) {
      this.#read(file);
      // Files that it led to are next, so that few trees wait at a time.
      for (const source of this.trees.keys()) {
        if (unread.delete(source.file)) this.#read(source.file);
        this.trees.delete(source);
      }
    }
    this.trees.clear();
    const readings = files
      .map((file) => this.#readings.get(file))
      .filter((each): each is Reading => each !== undefined && (which === 'all' || each.isSuspect));
    return {
      graph,
      files: readings.map(({ usage }) => usage),
      serving: readings.filter(({ serves }) => serves).map(({ usage }) => usage),
      shows: (sign, where) => sign !== undefined && this.#signs.shows(sign, where),
    };
  }

  #candidatesAmong(wanted: (file: string) => boolean): string[] {
    for (const file of this.#unscanned) {
      if (!wanted(file)) continue;
      this.#unscanned.delete(file);
      const source = this.program.files.text(file);
      const candidacy = source && candidacyOf(source);
      if (candidacy) this.#candidates.set(file, candidacy);
    }
    const files: string[] = [];
    for (const [file, names] of this.#candidates)
      if (wanted(file) && (names === true || this.#entities.knowsAny(names))) files.push(file);
    return files;
  }

  #read(file: string): void {
    this.#readings.delete(file);
    const source = this.program.files.text(file);
    const facts = this.program.facts(file);
    if (!source || !facts) return;
    const tree = this.trees.get(source);
    this.trees.delete(source);
    const outside = new Outside(this.program, this.#entities, facts);
    const path = relativePath(this.program.layout.root, file);
    const serves = !isTestFile(path) && !runsOnce(path, source.text);
    let usage = noUsage();
    try {
      usage = readUsage(tree ?? parse(source), outside);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.program.files.skip(file, 'its query code is nested too deeply to be followed');
    }
    this.#readings.set(file, { usage, outside, serves, isSuspect: isSuspect(usage) });
  }
}
