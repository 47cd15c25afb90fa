import ts from 'typescript';
import type { Origin, Program } from '../../facts/program';
import type { Entity, Setting } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import { ormOfModule } from '../../orms/registry';
import { unclear } from '../../orms/spelling';
import { spellingOf } from '../spellings';
import type { Draft } from '../text/draft';
import { commonest } from '../text/style';
import { bindingsOf, namesUsedIn, type Binding } from './bindings';
import { ensureImport, removeImport, type Import } from './declarations';
import { specifierFor } from './specifier';

export type Use = 'value' | 'type';

/** What a file calls things. Imports are written by `finish`, so that asking for a name leaves nodes good. */
export class Names {
  readonly #usedAtFirst: Set<string>;
  #wanted: Import[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly program: Program,
    private readonly graph: EntityGraph,
  ) {
    this.#usedAtFirst = namesUsedIn(draft.tree);
  }

  /** The ORM's own name for what an expression refers to. Absent for a wrapper, and anything else. */
  libraryNameOf(node: ts.Expression, { orm }: Setting): string | undefined {
    const origin = this.#originOfExpression(node);
    return origin?.kind === 'external' && ormOfModule(origin.module)?.name === orm
      ? origin.path.at(-1)
      : undefined;
  }

  ofLibrary(name: string, setting: Setting, use: Use = 'value'): string {
    const { any, usual } = spellingOf(setting).modulesOf(name, setting);
    const isLibrary = (module: string): boolean =>
      any.test(module) && ormOfModule(module)?.name === setting.orm;
    const present = this.#present(
      name,
      use,
      (origin) => origin.kind === 'external' && isLibrary(origin.module) && origin.path.at(-1) === name,
    );
    if (present !== undefined) return present;
    const inPackage = this.graph.imports.filter(
      (each) => each.setting.packageFolder === setting.packageFolder,
    );
    const modules = (imports: { module: string }[]): string[] =>
      imports.map(({ module }) => module).filter(isLibrary);
    const module = commonest(modules(this.#bindings())) ?? commonest(modules(inPackage)) ?? usual;
    return this.#want({
      imported: name,
      module,
      local: this.#free(name, `Orm${name}`),
      typeOnly: use === 'type',
    });
  }

  ofEntity(entity: Entity, use: Use = 'value'): string {
    const { file } = entity.declaration;
    const isIt = (origin: Origin | undefined): boolean => declares(origin, entity);
    if (use === 'type' && entity.style === 'schema') unclear('a schema is no type');
    if (file === this.draft.file) return this.#declaredName(entity);
    const present = this.#present(entity.name, use, isIt);
    if (present !== undefined) return present;
    const exported = [...(this.program.facts(file)?.exports.keys() ?? [])];
    const imported =
      exported.find((name) => isIt(this.program.originOfExport(file, name))) ?? unclear('not exported');
    const module = this.#specifierOf(file);
    if (!isIt(this.program.originOfImport(module, imported, this.draft.file)))
      unclear('it cannot be imported here');
    const name = imported === 'default' ? entity.name : imported;
    return this.#want({
      imported,
      module,
      local: this.#free(name, `${name}Entity`),
      typeOnly: use === 'type',
    });
  }

  refersTo(node: ts.Expression, entity: Entity): boolean {
    if (entity.declaration.file === this.draft.file && node.getText() === this.#declaredName(entity))
      return true;
    return declares(this.#originOfExpression(node), entity);
  }

  /** Adds the imports that were asked for, and takes out those that the edits left unused. */
  finish(): void {
    for (const wanted of this.#wanted.splice(0)) ensureImport(this.draft, wanted);
    const used = namesUsedIn(this.draft.tree);
    for (const name of this.#usedAtFirst) {
      const binding = used.has(name) ? undefined : this.#bindings().find(({ local }) => local === name);
      if (binding) removeImport(this.draft, binding);
    }
  }

  /** Forgets the imports that were asked for and not added. */
  abandon(): void {
    this.#wanted = [];
  }

  #bindings(): Binding[] {
    return bindingsOf(this.draft.tree);
  }

  #originOfExpression(node: ts.Expression): Origin | undefined {
    const [root, member] = ts.isPropertyAccessExpression(node) ? [node.expression, node.name.text] : [node];
    const binding = this.#bindings().find(({ local }) => ts.isIdentifier(root) && local === root.text);
    return binding && this.#originOf(binding, member);
  }

  #originOf({ module, imported }: Binding, member?: string): Origin | undefined {
    if (member === undefined) return this.program.originOfImport(module, imported, this.draft.file);
    return imported === '*' ? this.program.originOfImport(module, member, this.draft.file) : undefined;
  }

  /** By a name of its own, else as a member of a namespace. */
  #present(name: string, use: Use, isIt: (origin: Origin) => boolean): string | undefined {
    const leadsThere = (binding: Binding, member?: string): boolean => {
      const origin = this.#originOf(binding, member);
      return origin !== undefined && isIt(origin);
    };
    const bindings = this.#bindings();
    const own = bindings.find((each) => [name, 'default'].includes(each.imported) && leadsThere(each));
    if (own) return this.#want({ ...own, typeOnly: use === 'type' });
    const namespace = bindings.find((each) => (use === 'type' || !each.typeOnly) && leadsThere(each, name));
    return namespace && `${namespace.local}.${name}`;
  }

  #want(wanted: Import): string {
    this.#wanted.push(wanted);
    return wanted.local;
  }

  #free(...names: string[]): string {
    const taken = new Set([...namesUsedIn(this.draft.tree), ...this.#bindings().map(({ local }) => local)]);
    const isFree = (name: string): boolean =>
      !taken.has(name) || this.#wanted.some(({ local }) => local === name);
    return names.find(isFree) ?? unclear('the name is taken');
  }

  #declaredName(entity: Entity): string {
    if (entity.style !== 'schema') return entity.name || unclear('a class without a name');
    const variable = ts.findAncestor(this.draft.nodeAt(entity.declaration), ts.isVariableDeclaration);
    return variable?.name.getText() ?? unclear('a schema without a variable');
  }

  /** Another package is imported by its name, and only by one that depends on it. */
  #specifierOf(file: string): string {
    const { layout } = this.program;
    const [own, other] = [layout.packages.of(this.draft.file), layout.packages.of(file)];
    const present = this.#bindings().map(({ module }) => module);
    if (own === other) return specifierFor(file, this.draft.file, present, layout);
    const isKnown =
      other.name !== undefined && (own.dependencies.has(other.name) || present.includes(other.name));
    return (isKnown ? other.name : undefined) ?? unclear('it lies in a package that this one does not use');
  }
}

function declares(origin: Origin | undefined, { id, declaration }: Entity): boolean {
  const value =
    origin?.kind === 'declared' && origin.value?.kind === 'variable' ? origin.value.value : undefined;
  if (value?.kind === 'class') return value.facts.id === id;
  return (
    value?.kind === 'call' && value.span.file === declaration.file && value.span.start === declaration.start
  );
}
