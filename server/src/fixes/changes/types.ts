import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { ChangeOf } from '../../findings/fix';
import type { Column, Relation } from '../../model/member';
import { isRelation, targetOf } from '../../model/navigate';
import { unclear } from '../../orms/spelling';
import { mappingOf } from '../mapping';
import type { Held, Patch } from '../patch';
import { spellingOf } from '../spellings';
import { quoted } from '../text/style';
import { setMark } from '../text/properties';
import { leaveToOrm, propertyOf, removeValue } from './property';
import { alternativesOf, elementOf, isNullType, wrappedBy } from './type-nodes';

export function setTypeNullable(
  patch: Patch,
  { member: ref, nullable }: ChangeOf<'set-type-nullable'>,
): void {
  const held = patch.columnOrRelation(ref);
  // A change that comes with another may have nothing left to do.
  if (!held.member.type || held.member.type.admitsNull === nullable) return;
  if (nullable) addNull(patch, held);
  else removeNull(patch, held);
}

function addNull(patch: Patch, held: Held<Column | Relation>): void {
  stateType(patch, held);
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

function removeNull(patch: Patch, held: Held<Column | Relation>): void {
  const { draft, node } = propertyOf(patch, held);
  const { types } =
    unionWithNull(node.type, held.member.type?.wrappers ?? []) ?? unclear('an alias admits null');
  const at = types.findIndex(isNullType);
  const [previous, part, next] = [types[at - 1], types[at], types[at + 1]];
  if (!part || !(previous ?? next)) unclear('nothing but null');
  const startsAsNull = node.initializer && unwrap(node.initializer).kind === ts.SyntaxKind.NullKeyword;
  draft.splice({
    start: previous?.end ?? part.getStart(),
    end: previous ? part.end : (next ?? part).getStart(),
    text: '',
  });
  if (startsAsNull) {
    removeValue(propertyOf(patch, held));
    leaveToOrm(patch, held);
  }
  requireValue(patch, held);
}

function unionWithNull(type: ts.TypeNode | undefined, wrappers: string[]): ts.UnionTypeNode | undefined {
  if (!type || (ts.isUnionTypeNode(type) && type.types.some(isNullType))) return type;
  if (ts.isParenthesizedTypeNode(type)) return unionWithNull(type.type, wrappers);
  const parts =
    ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type) ? type.types : [wrappedBy(type, wrappers)];
  return parts.map((part) => unionWithNull(part, wrappers)).find(Boolean);
}

export function setNullable(patch: Patch, { member: ref, nullable }: ChangeOf<'set-nullable'>): void {
  const held = patch.columnOrRelation(ref);
  spellingOf(held.entity.setting).setNullable(mappingOf(patch, held), nullable);
  if (!nullable) requireValue(patch, held);
}

/** Where the ORM rejects an entity that lacks a required value, the type must not let it be left out. */
function requireValue(patch: Patch, held: Held<Column | Relation>): void {
  const { entity, member } = held;
  const isFilled = member.kind === 'column' && member.filled;
  if (!entity.setting.behaviour.validatesRequired || !member.type?.optional || isFilled) return;
  const { draft, node } = propertyOf(patch, held);
  setMark(draft, node, '');
  leaveToOrm(patch, held);
}

export function stateType(patch: Patch, held: Held<Column | Relation>): void {
  const target = isRelation(held.member) ? targetOf(patch.graph, held.member) : undefined;
  spellingOf(held.entity.setting).stateType(mappingOf(patch, held), target);
}

export function setType(patch: Patch, change: ChangeOf<'set-type'>): void {
  const held = patch.columnOrRelation(change.member);
  const { member } = held;
  // The column must stay as it is when its type no longer follows from the property's.
  if (member.kind === 'column' && member.untyped) stateType(patch, held);
  const { draft, node } = propertyOf(patch, held);
  const { type, initializer } = node;
  const name = change.entity
    ? patch.names(draft.file).ofEntity(patch.entity(change.entity), 'type')
    : change.type;
  const types = [
    type,
    ...(initializer && ts.isNewExpression(initializer) ? (initializer.typeArguments ?? []).slice(0, 1) : []),
  ];
  const splices = types
    .filter((each) => each !== undefined)
    .map((each) => elementOf(each, member.type?.wrappers ?? []) ?? unclear('the type is not one name'))
    .map((element) => ({ start: element.getStart(), end: element.end, text: name }));
  if (initializer && member.kind === 'column' && member.initializers[0]?.value !== 'nothing') {
    const number = /^-?[\d.]+$/.exec(initializer.getText())?.[0] ?? unclear('the value is of the old type');
    const text =
      name === 'string'
        ? quoted(number, draft.style)
        : name === 'bigint'
          ? `BigInt(${number})`
          : unclear('no such value');
    // Without an annotation, the value is what gives the type.
    splices.push({ start: initializer.getStart(), end: initializer.end, text });
  }
  draft.splice(...splices);
}
