import type { Program } from '../facts/program';
import type { EntityGraph } from '../model/graph';
import { Composition } from './compose/composition';
import { Entities } from './outside/entities';
import { Outside } from './outside/outside';
import { FileCode } from './project/file-code';
import { GraphqlTypes } from './project/graphql-types';
import { runsOnce, serves } from './project/purpose';
import { Reach } from './project/reach';
import { Signs } from './project/signs';
import { Summaries } from './project/summaries';
import type { Trees } from './project/trees';
import type { QueryCode } from './query-code';
import type { PathMention } from './summary/names';
import { fileOf, type Summary } from './summary/summary';

/** Reads query code on demand. After an edit elsewhere, a function is read again only if it would be told something new. */
export class QueryCodeIndex {
  readonly #entities = new Entities();
  readonly #summaries = new Summaries((file) => this.#read(file));
  readonly #reach: Reach;
  readonly #signs: Signs;
  readonly #graphql: GraphqlTypes;
  #composed?: { version: number; of: Summary[]; calls: Composition };
  #exportsVersion = 0;

  constructor(
    private readonly program: Program,
    private readonly trees: Trees,
  ) {
    this.#reach = new Reach(program, this.#entities);
    this.#signs = new Signs(program);
    this.#graphql = new GraphqlTypes(program);
  }

  edited(file: string): void {
    const movesExports = this.#exportsVersion !== this.program.exportsVersion;
    this.#exportsVersion = this.program.exportsVersion;
    this.#closeAll();
    this.#summaries.drop(file);
    this.#doubt(movesExports ? 'all' : [file]);
    this.#reach.edited(file);
    this.#signs.edited(file);
    this.#graphql.edited(file);
  }

  /** Reads the wanted files, and as much of the others as their calls lead to. */
  read(graph: EntityGraph, wanted: (file: string) => boolean): QueryCode {
    const files = this.#catchUp(graph)
      ? [...this.program.layout.sources].filter((file) => this.#reach.isRoot(file) && wanted(file))
      : [];
    this.#finish(files);
    const functions = files.flatMap((file) => this.#summaries.rootsIn(file).filter(doesAnything));
    const serving = functions.filter(
      ({ id, name }) => serves(this.#reach.purposeOf(fileOf(id))) && !runsOnce(name),
    );
    const calls = this.#compose(serving);
    this.#closeAll();
    return {
      graph,
      functions,
      serving,
      calls,
      summaryOf: (id) => this.#summaries.of(id),
      purposeOf: (file) => this.#reach.purposeOf(file),
      listingOf: (type) => this.#graphql.listingOf(type),
      shows: (sign, where) => sign !== undefined && this.#signs.filesWith(sign, where).size > 0,
      count: (sign) => this.#count(sign),
    };
  }

  pathMentions(graph: EntityGraph, file: string): PathMention[] {
    const summaries = this.#catchUp(graph) && this.#reach.has(file) ? this.#summaries.allIn(file) : [];
    this.#closeAll();
    return summaries.flatMap(({ names }) => names.paths);
  }

  /** Drops what edits have made untrue. False where there is no entity that query code could be about. */
  #catchUp(graph: EntityGraph): boolean {
    const changed = this.#entities.update(graph) ?? [];
    this.#doubt(changed);
    if (graph.entities.size === 0) return false;
    this.#doubt(this.#reach.update(changed === 'all' || changed.some((key) => !graph.entities.has(key))));
    for (const { file, outside } of this.#summaries.known())
      if (!outside.stillHolds()) this.#summaries.drop(file);
    return true;
  }

  #doubt(changed: string[] | 'all'): void {
    if (changed.length === 0) return;
    for (const { outside } of this.#summaries.known())
      if (changed === 'all' || changed.some((key) => outside.restsOn(key))) outside.doubt();
  }

  /** The files that one has led to are next, so that their trees need not be held for long. */
  #finish(files: string[]): void {
    const left = new Set(files);
    for (const first of left) {
      for (let next: string[] = [first], file = next.pop(); file !== undefined; file = next.pop()) {
        if (!left.delete(file)) continue;
        this.#summaries.rootsIn(file);
        for (const fresh of this.trees.takeFresh()) next.push(fresh);
        for (const gone of this.trees.shed(left)) this.#summaries.close(gone);
      }
    }
  }

  #closeAll(): void {
    for (const gone of this.trees.shed()) this.#summaries.close(gone);
  }

  #compose(serving: Summary[]): Composition {
    const known = this.#composed;
    const isSame = known?.of.length === serving.length && known.of.every((each, at) => each === serving[at]);
    if (isSame && known.version === this.#summaries.version) return known.calls;
    const calls = new Composition(serving, (id) =>
      this.#reach.has(fileOf(id)) ? this.#summaries.of(id) : undefined,
    );
    this.#composed = { version: this.#summaries.version, of: serving, calls };
    return calls;
  }

  #read(file: string): FileCode | undefined {
    const source = this.program.files.text(file);
    const facts = this.program.facts(file);
    if (!source || !facts) return undefined;
    return new FileCode(file, new Outside(this.program, this.#entities, this.#reach, facts), {
      serves: serves(this.#reach.purposeOf(file)),
      tree: () => this.trees.of(source),
      onTooDeep: () => this.program.files.skip(file, 'its query code is nested too deeply to be followed'),
    });
  }

  #count(sign: RegExp): number {
    const all = new RegExp(sign, `${sign.flags}g`);
    let count = 0;
    for (const file of this.#signs.filesWith(sign))
      if (this.#reach.purposeOf(file) !== 'test')
        count += this.program.files.text(file)?.text.match(all)?.length ?? 0;
    return count;
  }
}

function doesAnything({ steps, names }: Summary): boolean {
  return steps.length + names.paths.length + names.scopes.length + names.api.length + names.models.length > 0;
}
