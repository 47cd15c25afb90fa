import type ts from 'typescript';
import type { Span } from '../../findings/finding';
import { noteUse } from '../calls/arguments';
import type { Call } from '../walk/calls';
import { escape } from '../walk/flow';
import { callListMethod } from '../walk/lists';
import { textOf, type Held, type Link, type Row, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import { readArguments } from './finders';
import { keyCollection } from './keying';
import { load, populate, reload } from './loads';
import { readName } from './names';
import { open, wrappersOf } from './relations';
import { noteWrite, save } from './writes';

export function callOnRelation(
  link: Link,
  callee: ts.PropertyAccessExpression,
  call: Call,
  walk: Walk,
): Held | false {
  const wrappers = wrappersOf(link, walk);
  const { value: name, span } = call.name;
  const loader = wrappers?.loaders.get(name);
  const [first] = call.args;
  if (loader) {
    const rewrite =
      loader.instead !== undefined && link.member.kind === 'to-many' && call.args.length === 0
        ? { value: loader.instead, span }
        : undefined;
    const options = optionsAt(call.args, 0);
    return load(link, { loader, options, rewrite }, call, walk);
  }
  if (name === wrappers?.peeker) return link;
  if (wrappers) {
    if (wrappers.neutral.includes(name)) return void call.args.forEach((arg) => escape(arg, walk));
    // `getItems(false)` and `contains(item, false)` turn the check off.
    const last = call.args.at(-1);
    if (last?.kind === 'constant' && last.value === false && first?.kind !== 'function') return false;
    if (!wrappers.unwrappers.includes(name) && !wrappers.readers.includes(name)) return false;
  }
  const isOptional = !wrappers && callee.questionDotToken !== undefined;
  noteUse(link, isOptional ? 'optional' : 'read', walk, call.name);
  const target = open(link, walk, isOptional);
  if (wrappers?.unwrappers.includes(name)) return target;
  if (name === wrappers?.keyer) return void keyCollection(link, first, walk);
  const result =
    target?.kind === 'row'
      ? callOnRow(target, call, walk)
      : callListMethod(target, callee.expression, call, walk);
  return result === false && wrappers ? undefined : result;
}

export function callOnRow(row: Row, call: Call, walk: Walk): Held | false {
  const orm = walk.outside.ormOf(row.entity);
  if (orm === undefined) return false;
  const { entityMethods, inertMethods } = apiOf(orm);
  const method = entityMethods.get(call.name.value);
  const source: Source = { kind: 'manager', orm };
  if (method?.does === 'write' || method?.does === 'link') noteWrite('write', source, row.entity, call, walk);
  if (method?.does === 'write' || inertMethods.includes(call.name.value)) {
    if (walk.outside.implements(row.entity, call.name.value)) return false;
    row.stored = row.escaped = true;
    return void call.args.forEach((arg) => escape(arg, walk));
  }
  if (!method) return callAccessor(row, orm, call, walk);
  if (method.does === 'save') return save(source, row.entity, row, true, call, walk);
  if (method.does === 'reload') return reload(row, orm, call, walk);
  if (method.does === 'populate') return populate(orm, { ...call, args: [row, ...call.args] }, walk);
  const [named] = call.args;
  const name = textOf(named);
  const context = { orm, option: call.name.value, role: 'load', isChecked: true } as const;
  const member = name === undefined ? undefined : walk.outside.member(row.entity, name);
  if (name !== undefined && named?.kind === 'constant' && (member || name === '' || !method.takesSingular))
    readName(name, named.span, { entity: row.entity, prefix: '', path: '' }, context, walk);
  if (method.does !== 'load' || member?.target === undefined) return false;
  const { loader } = method;
  if (!method.takesSingular) readArguments(orm, member.target, ['other', 'options'], call, walk);
  const whole: Span = { ...call.span, start: call.name.span.start };
  const rewrite =
    loader.instead === 'property' && call.args.length === 1 ? { value: member.path, span: whole } : undefined;

  return load(
    { kind: 'link', row, member, span: call.name.span },
    { loader, options: optionsAt(call.args, 1), rewrite },
    call,
    walk,
  );
}

function callAccessor(row: Row, orm: string, call: Call, walk: Walk): Held | false {
  const { name, args } = call;
  const [, prefix = '', initial = '', rest = ''] = /^([a-z]+)(\p{Lu})(.*)/u.exec(name.value) ?? [];
  const loader = apiOf(orm).accessors.get(prefix);
  const member = loader && walk.outside.member(row.entity, initial.toLowerCase() + rest);
  if (!loader || member?.target === undefined || walk.outside.implements(row.entity, name.value))
    return false;
  return load(
    { kind: 'link', row, member, span: name.span },
    { loader, options: optionsAt(args, 0) },
    call,
    walk,
  );
}

/** An argument that is given and unknown is told apart from one that is not given. */
function optionsAt(args: Held[], position: number): Held {
  return position >= args.length || args[position]?.kind === 'constant'
    ? undefined
    : (args[position] ?? { kind: 'other' });
}
