import ts from 'typescript';
import type { ChangeOf } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { Relation, RelationKind } from '../../model/member';
import { unclear, type OtherSide } from '../../orms/spelling';
import { CodeWriter } from '../code';
import { isEsModule } from '../imports/specifier';
import { schemaObjectOf } from '../mapping';
import type { Held, Patch } from '../patch';
import { spellingOf } from '../spellings';
import { chainOf } from '../text/nodes';
import { addEntry, asObject, entryOf, resultOf } from '../text/objects';
import { addProperty, definiteMarkIn, isDeclared } from '../text/properties';
import { nameOtherSide } from './other-side-name';
import { propertyOf } from './property';
import { nameInverse } from './sides';
import { stateType } from './types';

export function addOtherSide(patch: Patch, change: ChangeOf<'add-other-side'>): void {
  const held = holderOf(patch, patch.relation(change.member));
  const { entity, member: relation } = held;
  const host = patch.entity(relation.target.id);
  if (
    relation.owner === undefined ||
    relation.style === 'wrapper' ||
    host.style === 'wrapper' ||
    host.kind !== 'table'
  )
    unclear('a wrapper, or a target without a table');
  const formsCycle = host.span.file !== entity.span.file && relation.target.form !== 'string';
  if (formsCycle && entity.ancestors.includes(host.id)) unclear('a class cannot import its subclass');
  if (entity.local && !host.local) unclear("a test's entity is no part of the application");
  const kind = relation.kind.split('-').reverse().join('-') as RelationKind;
  const owner = !relation.owner || (kind === 'many-to-many' && relation.keyAttributes.length > 0);
  const pivot = patch.graph.entities.get(relation.joinTable?.pivot?.id ?? '');
  const side: OtherSide = { kind, owner, host, source: { entity, relation }, pivot };
  const name = nameOtherSide(side, change.property);

  if (formsCycle) prepareForCycle(patch, held);
  if (relation.keyAttributes.length === 0) nameInverse(patch, held, name);
  if (host.style === 'schema') addToSchema(patch, side, name);
  else addToClass(patch, side, name);
}

/** An inherited or embedded relation can have an inverse only if one entity stands for all that have it. */
function holderOf(patch: Patch, { member }: Held<Relation>): Held<Relation> {
  const isSame = ({ span }: Relation): boolean =>
    span.file === member.span.file && span.start === member.span.start;
  const holders = [...patch.graph.entities.values()]
    .filter(({ kind }) => kind === 'table' || kind === 'view')
    .flatMap((entity) => entity.relations.filter(isSame).map((each) => ({ entity, member: each })));
  const speaksFor = (root: Held, other: Held): boolean =>
    root === other || other.entity.ancestors.includes(root.entity.id);
  return (
    holders.find((root) => holders.every((other) => speaksFor(root, other))) ??
    unclear('several entities have it')
  );
}

/** The two files will import each other, so the target's class may not be there yet when metadata is recorded. */
function prepareForCycle(patch: Patch, held: Held<Relation>): void {
  const { entity, member } = held;
  if (member.type?.reflected !== 'class' || member.style === 'schema') return;
  stateType(patch, held);
  if (!entity.setting.compiler.emitDecoratorMetadata || !isEsModule(member.span.file, patch.program.layout))
    return;
  const { draft, node } = propertyOf(patch, held);
  if (node.type) draft.replace(node.type, lateType(patch, draft.file, entity, node.type.getText()));
}

function lateType(patch: Patch, file: string, { setting }: Entity, type: string): string {
  return `${patch.names(file).ofLibrary(spellingOf(setting).lateType, setting, 'type')}<${type}>`;
}

function addToClass(patch: Patch, side: OtherSide, name: string): void {
  const { host, kind, source } = side;
  const { behaviour, compiler } = host.setting;
  const [draft, names] = [patch.draft(host.span.file), patch.names(host.span.file)];
  const { decorators, optional, nullable } = spellingOf(host.setting).declareSide(side);
  const written = decorators.map((each) => new CodeWriter(patch, draft.file, host).decorator(each));
  const owner = ts.findAncestor(draft.nodeAt(host.span), ts.isClassLike) ?? unclear('no class');
  const element = names.ofEntity(source.entity, 'type');
  if (kind.endsWith('many') && behaviour.collections === 'wrapper')
    return addProperty(
      draft,
      owner,
      written,
      `${name} = new ${names.ofLibrary('Collection', host.setting)}<${element}>(this)`,
    );

  const isStrict = compiler.strictNullChecks !== false;
  const plain = kind.endsWith('many') ? `${element}[]` : element;
  const orNull = !kind.endsWith('many') && nullable && isStrict ? ' | null' : '';
  const type = source.relation.type?.wrappers.includes('Promise')
    ? `Promise<${plain}${orNull}>`
    : (needsLateType(patch, side, plain === element && !orNull)
        ? lateType(patch, draft.file, host, plain)
        : plain) + orNull;
  const declares =
    behaviour.usesPrototypeAccessors &&
    (compiler.useDefineForClassFields !== false ||
      owner.members.filter(ts.isPropertyDeclaration).some(isDeclared));
  const mark = optional ? '?' : declares ? '' : definiteMarkIn(owner, isStrict);
  addProperty(draft, owner, written, `${declares ? 'declare ' : ''}${name}${mark}: ${type}`);
}

/** Where that is the entity's habit, or where decorator metadata would read the class too early. */
function needsLateType(patch: Patch, { host, source }: OtherSide, reflectsClass: boolean): boolean {
  const { lateType: wrapper } = spellingOf(host.setting);
  if (host.relations.some(({ type }) => type?.wrappers.includes(wrapper))) return true;
  const { file, start } = source.entity.span;
  const mayComeLater =
    file === host.span.file ? start > host.span.start : isEsModule(host.span.file, patch.program.layout);
  return reflectsClass && mayComeLater && host.setting.compiler.emitDecoratorMetadata !== false;
}

/** Only a schema of builders gives its own type; for any other, a class or interface would have to follow. */
function addToSchema(patch: Patch, side: OtherSide, name: string): void {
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
