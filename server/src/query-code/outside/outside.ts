import { Evaluator } from '../../facts/evaluator';
import type { FileFacts } from '../../facts/facts';
import type { Program } from '../../facts/program';
import type { Entity } from '../../model/entity';
import type { EntityId } from '../../model/member';
import { findMember, primaryKeyOf } from '../../model/navigate';
import { cached } from '../../source/cached';
import { nameKey, type Reach } from '../project/reach';
import type { FunctionId } from '../summary/summary';
import { Declarations } from './declarations';
import { outlineOf, relationKey, type Entities, type MemberOutline } from './entities';
import type { NamedRoot, Root, Shape } from './shape';

interface Import {
  module: string;
  name: string;
}

/**
 * All that the reader of one file learns about the rest of the project. It keeps each question with its
 * answer, so that after an edit it can tell, without the file's tree, whether a new reading would differ.
 */
export class Outside {
  readonly #answers = new Map<string, { ask: () => unknown; answer: unknown }>();
  /** The files, entities and names that the answers came from. */
  readonly #sources = new Set<string>();
  /** The commonest question, whose answers are found here without making a key. */
  readonly #relationNames = { lazy: new Map<string, boolean>(), any: new Map<string, boolean>() };
  readonly #declarations: Declarations;
  readonly #inReach: Declarations;
  #isInDoubt = false;

  constructor(
    private readonly program: Program,
    private readonly entities: Entities,
    private readonly reach: Reach,
    readonly facts: FileFacts,
  ) {
    const isInReach = (name: string): boolean => {
      this.#sources.add(nameKey(name));
      return reach.exports(name);
    };
    const declarations = (follows: (name: string) => boolean): Declarations =>
      new Declarations(
        new Evaluator(program),
        (id) => this.#entity(id),
        (name) => entities.named(name),
        (name) => {
          this.#sources.add(nameKey(name));
          return reach.heirsOf(name);
        },
        follows,
        isInReach,
      );
    this.#declarations = declarations(() => true);
    this.#inReach = declarations((name) => isInReach(name) || entities.hasName(name));
  }

  shapeOf(root: Root, steps: string[]): Shape | undefined {
    return this.#look(`shape ${this.#keyOf(root, steps)}`, () => this.#declarations.shapeOf(root, steps));
  }

  /** Unless it is sought `anywhere`, a function that cannot lead to a query may be left unknown. */
  calleeOf(root: Root, steps: string[], anywhere: boolean): FunctionId | undefined {
    const declarations = anywhere ? this.#declarations : this.#inReach;
    return this.#look(`callee ${anywhere} ${this.#keyOf(root, steps)}`, () =>
      declarations.calleeOf(root, steps),
    );
  }

  isOverridden(root: Root, steps: string[], method: string): boolean {
    return this.#look(`overridden ${method} ${this.#keyOf(root, steps)}`, () =>
      this.#declarations.isOverridden(root, steps, method),
    );
  }

  /** Where a name at the top of a file is imported from, told without following it. */
  importOf({ file, name }: Extract<NamedRoot, { kind: 'name' }>): Import | 'global' | undefined {
    const read = (facts: FileFacts | undefined): Import | 'global' | undefined => {
      const declaration = facts?.scope.values.get(name);
      if (!declaration) return 'global';
      return declaration.kind === 'import'
        ? { module: declaration.module, name: declaration.name }
        : undefined;
    };
    return file === this.facts.file
      ? read(this.facts)
      : this.#look(`import ${name} ${file}`, () => read(this.program.facts(file)));
  }

  /** Whether a file's functions can lead to a query. */
  mayQuery(file: string): boolean {
    this.#sources.add(file);
    return this.#ask(`reach ${file}`, () => this.reach.has(file));
  }

  /** Whether a file has queries of its own. */
  hasQueries(file: string): boolean {
    this.#sources.add(file);
    return this.#ask(`queries ${file}`, () => this.reach.hasQueries(file));
  }

  isEntity(id: string): boolean {
    return this.#ask(`entity ${id}`, () => this.#entity(id) !== undefined);
  }

  isEntityName(name: string): boolean {
    return this.#ask(`is ${name}`, () => this.entities.hasName(name));
  }

  isRelationName(name: string, sort: 'lazy' | 'any'): boolean {
    return cached(this.#relationNames[sort], name, () => {
      const key = relationKey(name, sort);
      this.#sources.add(key);
      return this.#ask(key, () => this.entities.hasRelation(key));
    });
  }

  /** The one entity of that name. */
  entityNamed(name: string): EntityId | undefined {
    return this.#ask(`named ${name}`, () => this.entities.named(name));
  }

  ormOf(id: EntityId): string | undefined {
    return this.#ask(`orm ${id}`, () => this.#entity(id)?.setting.orm);
  }

  member(id: EntityId, path: string): MemberOutline | undefined {
    return this.#ask(`member ${path} ${id}`, () => {
      const entity = this.#entity(id);
      const member = entity && findMember(entity, path);
      return member && outlineOf(member, entity);
    });
  }

  /** Whether the entity's own code assigns a property, as a hook that runs after each load may. */
  assignsItself(id: EntityId, path: string): boolean {
    const assignment = new RegExp(`\\bthis\\.${path.replace(/\W/g, '.')}\\s*(?:\\?\\?|\\|\\|)?=(?!=)`);
    return this.#ask(
      `assigns ${path} ${id}`,
      () => /@(?:After(?:Load|Find)|OnLoad)\b/.test(this.#textOf(id)) && assignment.test(this.#textOf(id)),
    );
  }

  /** Whether the entity's class has a body for a method, and does not leave it to the ORM. */
  implements(id: EntityId, name: string): boolean {
    return (
      this.#ask(`implements ${name} ${id}`, () => {
        const file = this.#fileOf(id);
        const own =
          file === undefined ? undefined : this.program.facts(file)?.classes.find((each) => each.id === id);
        return own?.properties.some(
          (each) => each.name === name && (each.form === 'method' || each.initializers.length > 0),
        );
      }) === true
    );
  }

  primaryKey(id: EntityId): string[] {
    return this.#ask(`key ${id}`, () => {
      const entity = this.#entity(id);
      return entity ? primaryKeyOf(entity).map(({ path }) => path) : [];
    });
  }

  relationsTo(id: EntityId, target: EntityId): string[] {
    return this.#ask(`relations ${id} ${target}`, () =>
      (this.#entity(id)?.relations ?? []).filter((each) => each.target.id === target).map(({ path }) => path),
    );
  }

  /** The attribute by which a relation's rows point back at its entity. */
  keyBack(id: EntityId, path: string): string | undefined {
    return this.#ask(`key back ${path} ${id}`, () => {
      const relation = this.#entity(id)?.relations.find((each) => each.path === path);
      return relation && !relation.owner ? relation.keyAttributes[0]?.name : undefined;
    });
  }

  restsOn(source: string): boolean {
    return this.#sources.has(source);
  }

  doubt(): void {
    this.#isInDoubt = true;
  }

  stillHolds(): boolean {
    if (!this.#isInDoubt) return true;
    for (const { ask, answer } of this.#answers.values())
      if (JSON.stringify(ask()) !== JSON.stringify(answer)) return false;
    this.#isInDoubt = false;
    return true;
  }

  #entity(id: EntityId): Entity | undefined {
    this.#sources.add(id);
    const entity = this.entities.get(id);
    return entity?.kind === 'embeddable' ? undefined : entity;
  }

  #fileOf(id: EntityId): string | undefined {
    const file = this.#entity(id)?.span.file;
    if (file !== undefined) this.#sources.add(file);
    return file;
  }

  #textOf(id: EntityId): string {
    const file = this.#fileOf(id);
    return (file === undefined ? undefined : this.program.files.text(file)?.text) ?? '';
  }

  /** Most roots are in the file itself, and a short key is quick to find. */
  #keyOf(root: Root, steps: string[]): string {
    const { file } = this.facts;
    const start =
      root.kind === 'type'
        ? root.text
        : root.kind === 'name'
          ? root.file === file
            ? root.name
            : `${root.name} ${root.file}`
          : root.id.startsWith(`${file}#`)
            ? root.id.slice(file.length)
            : root.id;
    return `${root.kind} ${start} ${steps.join(' ')}`;
  }

  /** Asks a question whose answer comes from other files' facts. */
  #look<T>(question: string, ask: () => T): T {
    return this.#ask(question, () => {
      const { result, files } = this.program.track(ask);
      for (const file of files) this.#sources.add(file);
      return result;
    });
  }

  #ask<T>(question: string, ask: () => T): T {
    let known = this.#answers.get(question);
    if (!known) this.#answers.set(question, (known = { ask, answer: ask() }));
    return known.answer as T;
  }
}
