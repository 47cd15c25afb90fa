import type { ConfigLookup } from '../../config/config';
import { Evaluator } from '../../facts/evaluator';
import type { Program } from '../../facts/program';
import type { Entity } from '../../model/entity';
import type { EntityGraph, Unresolved } from '../../model/graph';
import type { EntityId } from '../../model/member';
import { cached } from '../../source/cached';
import type { Draft } from '../orm';
import { Discovery } from './discovery';
import { readFileDrafts, type FileDrafts } from './file-drafts';
import { linkDrafts, type Linked } from './link';
import { Surroundings } from './surroundings';

/** Builds the entity graph, and after an edit reads again only the files whose entities rest on that file. */
export class GraphBuilder {
  readonly evaluator: Evaluator;
  readonly #discovery: Discovery;
  readonly #byFile = new Map<string, { result: FileDrafts; files: ReadonlySet<string> }>();
  #surroundings: Surroundings;
  #linked: ReadonlyMap<EntityId, Linked> = new Map();

  constructor(
    private readonly program: Program,
    private readonly configFor: ConfigLookup,
  ) {
    this.evaluator = new Evaluator(program);
    this.#discovery = new Discovery(program, configFor);
    this.#surroundings = new Surroundings(this.evaluator, configFor);
  }

  edited(file: string): void {
    const movesExports = this.program.edited(file);
    const changesSetUp = this.#surroundings.dependsOn(file);
    if (changesSetUp) this.#surroundings = new Surroundings(this.evaluator, this.configFor);
    const text = this.program.files.text(file)?.text ?? '';
    for (const [reader, { files, result }] of this.#byFile) {
      const callsFactory =
        result.factories.size > 0 && [...result.factories.keys()].some((name) => text.includes(name));
      if (movesExports || changesSetUp || callsFactory || files.has(file)) this.#byFile.delete(reader);
    }
    this.#discovery.edited(file);
  }

  build(): EntityGraph {
    const all = this.#readAll();
    const drafts = new Map<EntityId, Draft>();
    for (const draft of joined([...all.map((each) => each.drafts), ...all.map((each) => each.embeddables)])) {
      if (!drafts.has(draft.entity.id)) drafts.set(draft.entity.id, draft);
    }
    this.#linked = linkDrafts(drafts, this.#linked, this.program.layout);
    const entities = new Map<EntityId, Entity>();
    this.#linked.forEach(({ entity }, id) => entities.set(id, entity));
    return {
      entities,
      // Only fixes ask for these, and they are many.
      get imports() {
        return joined(all.map((each) => each.imports));
      },
      removedImports: joined(all.map((each) => each.removedImports)),
      unresolved: oncePerPlace(joined([...all, ...this.#linked.values()].map((each) => each.unresolved))),
    };
  }

  /** The files that discovery names, then those that only a target leads to. */
  #readAll(): FileDrafts[] {
    const all: FileDrafts[] = [];
    const others = new Set<string>();
    const read = (file: string): void => {
      const { result } = cached(this.#byFile, file, () =>
        this.program.track(() => readFileDrafts(file, this.evaluator, this.#surroundings, this.configFor)),
      );
      all.push(result);
      for (const target of result.targetFiles) if (!this.#discovery.has(target)) others.add(target);
    };
    this.#discovery.files().forEach(read);
    others.forEach(read);
    return all;
  }
}

/** Several times quicker than `flat`, which counts after each edit. */
function joined<T>(lists: T[][]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

/** A base class's gap is met once per entity that inherits it. */
function oncePerPlace(all: Unresolved[]): Unresolved[] {
  const seen = new Set<string>();
  return all.filter(({ span, kind }) => seen.size < seen.add(`${span.file}:${span.start}:${kind}`).size);
}
