import ts from 'typescript';
import type { Written } from '../../model/member';
import { noteUse } from '../calls/arguments';
import { apiOf } from '../orm/api';
import { useRelation } from '../orm/relation-uses';
import { memberOfLink, memberOfRow } from '../orm/relations';
import { checkOf } from './conditions';
import { evaluate } from './expressions';
import { escape, join } from './flow';
import { itemOf } from './lists';
import { noteIndexed } from './loops';
import { step } from './resolve';
import { isNothing, isReplaceable, textOf, type Held, type ObjectLiteral } from './values';
import { elementAt } from './variables';
import type { Walk } from './walk';

export function nameOf(node: ts.MemberName | ts.StringLiteralLike, walk: Walk): Written<string> {
  return { value: node.text, span: walk.token(node) };
}

/** `isOptional` is for `?.`, which allows for an absent object. */
export function memberOf(object: Held, name: Written<string>, isOptional: boolean, walk: Walk): Held {
  noteUse(object, isOptional ? 'optional' : 'read', walk, name);
  switch (object?.kind) {
    case 'unresolved':
    case 'self': {
      const member = object.kind === 'self' ? object.members(name.value, object) : step(object, name.value);
      if (member?.kind === 'unresolved' && member.argument) member.span = name.span;
      return member;
    }
    case 'row': {
      const member = memberOfRow(object, name, walk);
      if (member?.kind === 'link') useRelation(member, 'taken', walk);
      return member;
    }
    case 'embed':
      return memberOfRow(object.row, { ...name, value: `${object.name.value}.${name.value}` }, walk);
    case 'link':
      return memberOfLink(object, name, isOptional, walk);
    case 'object':
      return entryOf(object, name, walk);
    case 'either':
      return object.options
        .map((option) => (isNothing(option) ? option : memberOf(option, name, true, walk)))
        .reduce((a, b) => join(a, b, walk));
    case 'list':
      return name.value === 'length' && object.whole?.kind === 'read'
        ? { kind: 'check', emptyIfTrue: [], emptyIfFalse: [object.whole] }
        : undefined;
    case 'builder':
      return apiOf(object.orm).inertBuilderProperties.includes(name.value)
        ? undefined
        : void escape(object, walk);
    case 'manager':
    case 'repository':
      return apiOf(object.orm).managerProperties.includes(name.value)
        ? { kind: 'manager', orm: object.orm, isTransaction: object.isTransaction }
        : undefined;
    default:
      return undefined;
  }
}

export function entryOf(object: ObjectLiteral, name: Written<string>, walk: Walk): Held {
  const entry = object.entries.get(name.value);
  if (entry && !isReplaceable(object, name.value)) return entry.value;
  const spreads = object.spreads?.filter(({ omits }) => !omits.includes(name.value)) ?? [];
  const parts = spreads.map(({ value }) => memberOf(value, name, true, walk));
  if (!entry && object.isWhole && parts.length === 1) return parts[0];
  // Which of them is meant cannot be told.
  for (const part of [entry?.value, ...parts]) escape(part, walk);
  return object.complete ? { kind: 'constant', value: undefined } : undefined;
}

export function evaluateElement(node: ts.ElementAccessExpression, walk: Walk): Held {
  const object = evaluate(node.expression, walk);
  const key = evaluate(node.argumentExpression, walk);
  const name = textOf(key);
  const isOptional = node.questionDotToken !== undefined;
  // Any of its methods may be meant, as in `builder[kind]('a.b', 'b')`.
  if (object?.kind === 'builder') return void escape(object, walk);
  if (name !== undefined)
    return memberOf(object, { value: name, span: walk.token(node.argumentExpression) }, isOptional, walk);
  if (key?.kind === 'counter') noteIndexed(node.expression, key.loop, walk);
  // Any relation may be meant.
  if (object?.kind === 'row' || object?.kind === 'object' || (isOptional && object?.kind === 'link'))
    return void escape(object, walk);
  if (object?.kind === 'unresolved' && key?.kind !== 'counter' && key?.kind !== 'constant')
    escape(object, walk);
  else if (object?.kind === 'unresolved' && isOptional) checkOf(object, walk);
  return key?.kind === 'constant' && typeof key.value === 'number'
    ? elementAt(object, key.value, walk)
    : itemOf(object, walk);
}
