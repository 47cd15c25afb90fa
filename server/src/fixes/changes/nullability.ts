import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { ChangeOf } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { Column, Relation } from '../../model/member';
import { unclear } from '../../orms/spelling';
import { bindingsOf } from '../imports/bindings';
import { mappingOf } from '../mapping';
import type { Held, Patch } from '../patch';
import { spellingOf } from '../spellings';
import { insertItem } from '../text/lists';
import { setMark } from '../text/properties';
import { leaveToOrm, propertyOf, removeValue } from './property';
import { alternativesOf, isNullType, unionWithNull, wrappedBy } from './type-nodes';
import { stateType } from './types';

type Stored = Column | Relation;

export function setNullable(patch: Patch, { member: ref, nullable }: ChangeOf<'set-nullable'>): void {
  const { entity, member } = patch.columnOrRelation(ref);
  const twins = twinsOf(entity, member);
  if (!nullable) refuseIfAlwaysNullable(patch, entity, [member, ...twins]);
  for (const each of [member, ...twins]) {
    const held = { entity, member: each };
    // Where a column and a relation are two views of one key, the column decides.
    const decides = each.kind === 'column' || twins.length === 0;
    if (decides || each.options.nullable)
      spellingOf(entity.setting).setNullable(mappingOf(patch, held), nullable);
    if (each !== member && entity.setting.compiler.strictNullChecks) alignType(patch, held, nullable);
  }
  if (!nullable) requireValue(patch, { entity, member });
}

/** The members of the other kind that map the same key column. */
function twinsOf({ columns, relations, setting }: Entity, member: Stored): Stored[] {
  const joinsBy = ({ joinColumns }: Relation, { name }: Column): boolean =>
    name !== undefined && joinColumns.some((column) => column.name?.value === name.value);
  if (!setting.behaviour.sharesKeyColumns) return [];
  return member.kind === 'column'
    ? relations.filter((each) => each.keyAttributes.length === 0 && joinsBy(each, member))
    : columns.filter((each) => joinsBy(member, each));
}

function refuseIfAlwaysNullable(patch: Patch, entity: Entity, members: Stored[]): void {
  const isOfKey = (relation: Relation): boolean =>
    members.includes(relation) ||
    relation.keyAttributes.some(
      ({ holder, name }) => holder === entity.id && members.some(({ path }) => path === name),
    );
  const relations = [...patch.graph.entities.values()].flatMap((each) => each.relations);
  if (relations.some((each) => each.onDelete?.value === 'set null' && isOfKey(each)))
    unclear('deletes set it to null');
  const root =
    entity.inheritance?.strategy === 'single-table' ? patch.entity(entity.inheritance.root) : entity;
  if (
    root !== entity &&
    members.some(({ path }) => ![...root.columns, ...root.relations].some((each) => each.path === path))
  )
    unclear('the other classes in its table have no value for it');
}

/** Adds null to a property's type or takes it away, unless the type says that already. */
export function alignType(patch: Patch, held: Held<Stored>, nullable: boolean): void {
  if (held.member.type?.admitsNull !== !nullable) return;
  if (nullable) addNull(patch, held);
  else removeNull(patch, held);
}

function addNull(patch: Patch, held: Held<Stored>): void {
  stateType(patch, held);
  stateGraphqlType(patch, held);
  const { draft, node } = propertyOf(patch, held);
  const wrappers = held.member.type?.wrappers ?? [];
  let type = node.type ?? unclear('no annotation');
  // A lazy relation is always a promise, of a row or of null.
  for (const wrapper of wrappers.slice(0, wrappers.indexOf('Promise') + 1))
    type = alternativesOf(type).flatMap((each) => wrappedBy(each, [wrapper]) ?? [])[0] ?? unclear('an alias');
  const bindsLoosely = ts.isFunctionOrConstructorTypeNode(type) || ts.isConditionalTypeNode(type);
  if (bindsLoosely) draft.replace(type, `(${type.getText()}) | null`);
  else draft.insert(type.end, ' | null');
}

/** An entity is often a GraphQL type too, and `@Field()` throws on a union unless it is told the type. */
function stateGraphqlType(patch: Patch, held: Held<Stored>): void {
  const { draft, node } = propertyOf(patch, held);
  const field = bindingsOf(draft.tree).find(
    ({ imported, module }) => imported === 'Field' && module.endsWith('graphql'),
  );
  const call = (ts.getDecorators(node) ?? [])
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find(({ expression }) => expression.getText() === field?.local);
  if (!call || call.arguments.some(ts.isArrowFunction)) return;
  const { reflected = '', elementClass } = held.member.type ?? {};
  const name = /^(?:String|Number|Boolean|Date)$/.test(reflected)
    ? reflected
    : reflected === 'class' && elementClass && node.type?.getText();
  insertItem(draft, call.arguments, `() => ${name || unclear('no GraphQL type follows from the type')}`, 0);
}

function removeNull(patch: Patch, held: Held<Stored>): void {
  const { draft, node } = propertyOf(patch, held);
  const { types } =
    unionWithNull(node.type, held.member.type?.wrappers ?? []) ?? unclear('an alias admits null');
  const at = types.findIndex(isNullType);
  const [previous, part, next] = [types[at - 1], types[at], types[at + 1]];
  const startsAsNull = node.initializer && unwrap(node.initializer).kind === ts.SyntaxKind.NullKeyword;
  if (part && previous) draft.splice({ start: previous.end, end: part.end, text: '' });
  else if (part && next) draft.splice({ start: part.getStart(), end: next.getStart(), text: '' });
  if (startsAsNull) {
    removeValue(propertyOf(patch, held));
    leaveToOrm(patch, held);
  }
  requireValue(patch, held);
}

/** Where the ORM rejects an entity that lacks a required value, the type must not let it be left out. */
function requireValue(patch: Patch, held: Held<Stored>): void {
  if (!held.entity.setting.behaviour.validatesRequired || !held.member.type?.optional) return;
  const { draft, node } = propertyOf(patch, held);
  setMark(draft, node, '');
  leaveToOrm(patch, held);
}
