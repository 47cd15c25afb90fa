import type ts from 'typescript';
import type { Span } from '../../findings/finding';
import type { Written } from '../../model/member';
import type { Loader } from '../../orms/query-api';
import type { Call } from '../walk/calls';
import { newRead, type Cause } from '../walk/events';
import { escape } from '../walk/flow';
import { callListMethod, itemOf } from '../walk/lists';
import { resolve } from '../walk/resolve';
import { isNothing, textOf, type Held, type Link, type Row } from '../walk/values';
import type { Walk } from '../walk/walk';
import { apiOf } from './api';
import { keyCollection } from './keying';
import { readName, readPaths } from './paths';
import {
  isUnloaded,
  mayBeInMemory,
  noteTested,
  open,
  pathOf,
  provenanceOf,
  targetOf,
  wrappersOf,
} from './relations';
import { noteQuery, noteRepeat } from './repeats';
import { save } from './writes';

interface Load {
  loader: Loader;
  method: Written<string>;
  causes: Cause[];
  options?: Held;
  rewrite?: Written<string>;
}

const ON_ACCESS: Loader = { cached: true, gives: 'target', fills: true };

/** A promised relation makes its query when it is read. */
export function accessLazily(link: Link, node: ts.PropertyAccessExpression, mark: number, walk: Walk): Held {
  return load(
    link,
    { loader: ON_ACCESS, method: { value: '', span: walk.span(node.name) }, causes: walk.causesSince(mark) },
    walk,
  );
}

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
    return load(
      link,
      { loader, method: call.name, causes: walk.causesSince(call.mark), options, rewrite },
      walk,
    );
  }
  if (wrappers) {
    if (wrappers.neutral.includes(name)) return void call.args.forEach((arg) => escape(arg, walk));
    if (wrappers.unwrappers.includes(name) && !isNothing(first)) return open(link, walk);
    if (!wrappers.readers.includes(name)) return false;
  } else if (callee.questionDotToken) noteTested(link);
  const target = open(link, walk);
  if (name === wrappers?.keyer) return void keyCollection(link, first, walk);
  const result =
    target?.kind === 'row'
      ? callOnRow(target, call, walk)
      : callListMethod(target, callee.expression, call, walk);
  return result === false && wrappers ? undefined : result;
}

export function callOnRow(row: Row, call: Call, walk: Walk): Held | false {
  const orm = walk.outside.ormOf(row.entity);
  const method = orm === undefined ? undefined : apiOf(orm).entityMethods.get(call.name.value);
  if (orm === undefined) return false;
  if (!method) return callAccessor(row, orm, call, walk);
  if (method.does === 'save') return save({ orm }, row.entity, row, true, call, walk);
  if (method.does === 'reload') {
    noteQuery(newRead(call.span, row.entity, orm), call, walk);
    return void escape(row, walk);
  }
  const [named] = call.args;
  const name = textOf(named);
  const context = { orm, option: call.name.value, role: 'load', isChecked: true } as const;
  const member = name === undefined ? undefined : walk.outside.member(row.entity, name);
  if (name !== undefined && named?.kind === 'constant' && (member || name === '' || !method.takesSingular))
    readName(name, named.span, { entity: row.entity, prefix: '', path: '' }, context, walk);
  if (method.does !== 'load' || member?.target === undefined) return false;
  const { loader } = method;
  const whole: Span = { ...call.span, start: call.name.span.start };
  const rewrite =
    loader.instead === 'property' && call.args.length === 1 ? { value: member.path, span: whole } : undefined;

  return load(
    { kind: 'link', row, member, span: call.name.span },
    {
      loader,
      method: call.name,
      causes: walk.causesSince(call.mark),
      options: optionsAt(call.args, 1),
      rewrite,
    },
    walk,
  );
}

function callAccessor(row: Row, orm: string, { name, args, mark }: Call, walk: Walk): Held | false {
  const [, prefix = '', initial = '', rest = ''] = /^([a-z]+)([A-Z])(.*)/.exec(name.value) ?? [];
  const loader = apiOf(orm).accessors.get(prefix);
  const member = loader && walk.outside.member(row.entity, initial.toLowerCase() + rest);
  if (!loader || member?.target === undefined || walk.outside.implements(row.entity, name.value))
    return false;
  return load(
    { kind: 'link', row, member, span: name.span },
    { loader, method: name, causes: walk.causesSince(mark), options: optionsAt(args, 0) },
    walk,
  );
}

/** An argument that is given and unknown is told apart from one that is not given. */
function optionsAt(args: Held[], position: number): Held {
  return position >= args.length || args[position]?.kind === 'constant'
    ? undefined
    : (args[position] ?? { kind: 'other' });
}

function load(link: Link, { loader, method, causes, options, rewrite }: Load, walk: Walk): Held {
  const { row, member } = link;
  const owner = row.origin?.read;
  const orm = owner?.orm ?? walk.outside.ormOf(row.entity);
  if (orm === undefined || member.target === undefined) return undefined;
  const read = newRead(method.span, member.target, orm);
  const isBatched =
    options !== undefined &&
    (options.kind !== 'object' || !options.complete || options.entries.has('dataloader'));
  // Loading it with the items helps only if this code then takes it from memory.
  const isFixable = (loader.cached && !options) || rewrite !== undefined;
  const repeat = {
    ...walk.site(method.span),
    entity: row.entity,
    method: method.value,
    relation: member.path,
    provenance: isFixable ? provenanceOf(link) : undefined,
    rewrite,
  };
  const wasUnloaded = isUnloaded(link, 0) && !mayBeInMemory(link, walk);
  const escapedAt = owner?.escapedAt ?? Infinity;
  const isFallback = !wasUnloaded && walk.guards.some(({ property }) => property === member.path);
  if (!isFallback && (!isBatched || !loader.cached)) {
    if (!owner || wasUnloaded || !loader.cached) read.repeat = repeat;
    // Code that was given the item within the loop could only have loaded it item by item.
    noteRepeat(
      read,
      repeat,
      causes,
      walk,
      (loop) => !loader.cached || (wasUnloaded && escapedAt > loop.startedAt),
    );
  }
  walk.restOn([read]);

  const path = pathOf(link);
  const isTracked = owner && !options && loader.fills && (wasUnloaded || owner.loads?.has(path));
  if (loader.fills) owner?.filled.add(path);
  if (options) escape(link, walk);
  if (loader.gives === 'other') return undefined;
  const origin = isTracked
    ? { read: owner, path: `${path}.` }
    : loader.fills || options
      ? undefined
      : { read, path: '' };
  return loader.gives === 'holder' && member.kind === 'to-many'
    ? { ...link, loaded: origin }
    : targetOf(link, origin);
}

/** A function that calls itself with what it has just loaded makes a query at each level. */
export function noteRecursion({ argCauses, span }: Call, walk: Walk): void {
  for (const cause of argCauses.flat())
    if (cause.kind === 'read' && cause.repeat)
      walk.usage.repeatedQueries.push({
        ...cause.repeat,
        provenance: undefined,
        rewrite: undefined,
        loop: { span },
        concurrent: false,
      });
}

/** MikroORM's `em.populate(entities, hints)`. */
export function populate(orm: string, call: Call, walk: Walk): Held {
  const [given, hints] = call.args;
  const value = resolve(given, walk);
  const row = value?.kind === 'row' ? value : resolve(itemOf(value, walk), walk);
  if (row?.kind !== 'row') return void escape(value, walk);
  const context = {
    orm,
    option: call.name.value,
    role: 'load',
    read: row.origin?.read,
    isChecked: walk.outside.ormOf(row.entity) === orm,
  } as const;
  const before = row.origin?.read.loads?.size;
  readPaths(hints, row.entity, context, walk, row.origin?.path);
  const loadsMore =
    before !== undefined &&
    (row.origin?.read.loads?.size ?? 0) > before &&
    row.origin?.read.escapedAt === undefined;
  if (value?.kind === 'row' && loadsMore)
    noteRepeat(
      newRead(call.span, row.entity, orm),
      { span: call.name.span, entity: row.entity, method: call.name.value },
      walk.causesSince(call.mark),
      walk,
    );
  return value;
}
