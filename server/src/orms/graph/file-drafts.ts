import type { ConfigLookup } from '../../config/config';
import type { Evaluator } from '../../facts/evaluator';
import type { ClassFacts, FileFacts, SchemaFacts } from '../../facts/facts';
import type { ClassValue, Frame } from '../../facts/values';
import type { OrmImport, RemovedImport, Unresolved } from '../../model/graph';
import { cached } from '../../source/cached';
import { isTestFile, relativePath } from '../../source/paths';
import type { Draft, Orm } from '../orm';
import { onlyOf } from '../reading/entity-base';
import { chainOf, decorationOf, type MappedClass } from '../reading/mapped-class';
import { externalName } from '../reading/members';
import { Reader } from '../reading/reader';
import { ormOfModule, orms } from '../registry';
import { factoryOf, frameOfFirstCall } from './factories';
import type { Surrounding, Surroundings } from './surroundings';

/** What one file adds to the graph. */
export interface FileDrafts {
  drafts: Draft[];
  /** Classes that enter the graph only by being embedded. */
  embeddables: Draft[];
  imports: OrmImport[];
  removedImports: RemovedImport[];
  unresolved: Unresolved[];
  targetFiles: string[];
  /** The functions that declare its entities, with the variables of a call. A new call anywhere matters. */
  factories: Map<string, Frame | undefined>;
}

export function readFileDrafts(
  file: string,
  evaluator: Evaluator,
  surroundings: Surroundings,
  configFor: ConfigLookup,
): FileDrafts {
  const result: FileDrafts = {
    drafts: [],
    embeddables: [],
    imports: [],
    removedImports: [],
    unresolved: [],
    targetFiles: [],
    factories: new Map(),
  };
  const context = { evaluator, configFor };
  const known = new Map<Orm, Surrounding>();
  const surroundingOf = (orm: Orm): Surrounding => cached(known, orm, () => surroundings.of(file, orm));
  const inTest = isTestFile(relativePath(evaluator.program.layout.root, file));

  function read(orm: Orm, nested: boolean, classes: (reader: Reader) => MappedClass[]): void {
    const { setting, conventions, unresolved } = surroundingOf(orm);
    const reader = new Reader(evaluator, configFor, setting, conventions);
    const [own, ...bases] = classes(reader);
    if (!own) return;
    const draft = orm.read([own, ...bases], reader);
    draft.entity.local = nested || inTest;
    result.drafts.push(draft);
    result.embeddables.push(...reader.embeddables);
    result.unresolved.push(...unresolved, ...reader.unresolved);
    result.targetFiles.push(...reader.targetFiles);
  }

  function readClass(facts: ClassFacts, within: FileFacts): void {
    if (facts.decorators.length === 0) return;
    const factory = facts.nested && !inTest ? factoryOf(facts, within) : undefined;
    const frame =
      factory === undefined
        ? undefined
        : cached(result.factories, factory, () => frameOfFirstCall(factory, file, evaluator));
    const value: ClassValue = { kind: 'class', span: facts.span, facts, frame };
    const { applied } = decorationOf(value, context);
    const orm = orms.find(({ name, entityDecorators }) =>
      applied.some((each) => each.orm === name && entityDecorators.includes(each.name)),
    );
    if (orm && facts.name) read(orm, facts.nested, () => onlyOf(orm.name, chainOf(value, context)));
  }

  function readSchema({ call, nested }: SchemaFacts): void {
    const callee = evaluator.evaluate(call.callee);
    const orm = callee.kind === 'external' ? ormOfModule(callee.module) : undefined;
    if (!orm?.schemaFunctions.includes(externalName(callee) ?? '')) return;
    const schema = evaluator.evaluate(call);
    if (schema.kind === 'call') read(orm, nested, (reader) => orm.schemaAsClasses?.(schema, reader) ?? []);
  }

  function readImports({ scope }: FileFacts): void {
    for (const declaration of scope.values.values()) {
      if (declaration.kind !== 'import') continue;
      const { module, name, span } = declaration;
      const orm = ormOfModule(module);
      if (!orm) continue;
      const { setting } = surroundingOf(orm);
      const api = setting.behaviour.removedApi.find(
        ({ kind, names, from }) => kind === 'import' && names.includes(name) && from?.test(module) !== false,
      );
      result.imports.push({ module, name, span, setting });
      if (api) result.removedImports.push({ module, name, span, setting, api });
    }
  }

  const facts = evaluator.program.facts(file);
  if (!facts) return result;
  for (const each of facts.classes) readClass(each, facts);
  facts.schemas.forEach(readSchema);
  readImports(facts);
  return result;
}
