import ts from 'typescript';
import type { Entity } from '../../model/entity';
import { unclear, type OtherSide } from '../../orms/spelling';
import { CodeWriter } from '../code';
import { isEsModule } from '../imports/specifier';
import { schemaObjectOf } from '../mapping';
import type { Patch } from '../patch';
import { spellingOf } from '../spellings';
import { chainOf } from '../text/nodes';
import { addEntry, asObject, entryOf, resultOf } from '../text/objects';
import { addProperty, definiteMarkIn, isDeclared } from '../text/properties';

export function addToClass(patch: Patch, side: OtherSide, name: string): void {
  const { host, kind, source } = side;
  const { behaviour, compiler } = host.setting;
  const [draft, names] = [patch.draft(host.span.file), patch.names(host.span.file)];
  const { decorators, optional, nullable } = spellingOf(host.setting).declareSide(side);
  const written = decorators.map((each) => new CodeWriter(patch, draft.file, host).decorator(each));
  const owner = ts.findAncestor(draft.nodeAt(host.span), ts.isClassLike) ?? unclear('no class');
  const element = names.ofEntity(source.entity, 'type');
  if (kind.endsWith('many') && behaviour.collections === 'wrapper') {
    const collection = names.ofLibrary('Collection', host.setting);
    return addProperty(draft, owner, written, `${name} = new ${collection}<${element}>(this)`);
  }
  const isStrict = compiler.strictNullChecks !== false;
  const type = typeOf(patch, side, element, nullable && isStrict);
  const hasDeclared = owner.members.filter(ts.isPropertyDeclaration).some(isDeclared);
  const declares =
    behaviour.usesPrototypeAccessors && (compiler.useDefineForClassFields !== false || hasDeclared);
  const mark = optional ? '?' : declares ? '' : definiteMarkIn(owner, isStrict);
  addProperty(draft, owner, written, `${declares ? 'declare ' : ''}${name}${mark}: ${type}`);
}

/** Lazy if the other side is, and wrapped where that is the entity's habit or decorator metadata needs it. */
function typeOf(patch: Patch, side: OtherSide, element: string, admitsNull: boolean): string {
  const { host, kind, source } = side;
  const [plain, orNull] = kind.endsWith('many')
    ? [`${element}[]`, '']
    : [element, admitsNull ? ' | null' : ''];
  if (source.relation.type?.wrappers.includes('Promise')) return `Promise<${plain}${orNull}>`;
  const isHabit = host.relations.some(({ type }) =>
    type?.wrappers.includes(spellingOf(host.setting).lateType),
  );
  const reflectsClass = plain + orNull === element && host.setting.compiler.emitDecoratorMetadata !== false;
  const isWrapped = isHabit || (reflectsClass && mayComeLater(patch, source.entity, host));
  return (isWrapped ? lateType(patch, host.span.file, host, plain) : plain) + orNull;
}

/** In a cycle of CommonJS modules a missing class is merely undefined; in one of ES modules, reading it throws. */
function mayComeLater(patch: Patch, { span }: Entity, host: Entity): boolean {
  const { file, start } = host.span;
  return span.file === file ? span.start > start : isEsModule(file, patch.program.layout);
}

export function lateType(patch: Patch, file: string, { setting }: Entity, type: string): string {
  return `${patch.names(file).ofLibrary(spellingOf(setting).lateType, setting, 'type')}<${type}>`;
}

/** Only a schema of builders gives its own type; for any other, a class or interface would have to follow. */
export function addToSchema(patch: Patch, side: OtherSide, name: string): void {
  const { host } = side;
  const draft = patch.draft(host.declaration.file);
  const schema = schemaObjectOf(draft, host);
  const written = entryOf(schema, 'class') ? undefined : entryOf(schema, 'properties')?.initializer;
  const properties =
    asObject(written && resultOf(written)) ?? unclear('the schema has a class or no properties');
  const [first] = properties.properties.flatMap((each) =>
    ts.isPropertyAssignment(each) ? chainOf(resultOf(each.initializer)) : [],
  );
  const calls = spellingOf(host.setting).buildSide?.(side);
  if (!first || !calls) unclear('not a schema of builders');
  const writer = new CodeWriter(patch, draft.file, host);
  const chain = [first.expression.expression.getText(), ...calls.map((call) => writer.call(call))];
  addEntry(draft, properties, name, `() => ${chain.join('.')}`);
}
