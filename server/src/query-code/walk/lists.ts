import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { argumentOf, noteUse } from '../calls/arguments';
import { calleeOf } from '../calls/callees';
import { keyByField, rowsOf } from '../orm/keying';
import { addToRelation } from '../orm/relation-writes';
import { isUnloaded, open } from '../orm/relations';
import { ITEM } from '../outside/shape';
import { noteUsedAsList } from './batches';
import type { Call } from './calls';
import { checkOf } from './conditions';
import { escape, join, spreadIn } from './flow';
import { runCallback } from './functions';
import { inLoop, loopOver, noteIndexed } from './loops';
import { step } from './resolve';
import { childrenOf, openUp, optionsOf, type Closure, type Held, type List } from './values';
import type { Walk } from './walk';

/** An array's methods that take a callback, by the position of the item among its parameters. */
const ITEM_POSITIONS = new Map(
  Object.entries({
    map: 0,
    flatMap: 0,
    forEach: 0,
    filter: 0,
    find: 0,
    findLast: 0,
    findIndex: 0,
    some: 0,
    every: 0,
    reduce: 1,
  }),
);
const TESTS_ITEMS = /^(?:filter|find|findLast|findIndex|some|every)$/;
const SAME_ITEMS = /^(?:sort|toSorted|reverse|toReversed|values)$/;
const SOME_ITEMS = /^(?:slice|filter)$/;
const ONE_ITEM = /^(?:at|pop|shift|find|findLast)$/;

/** A value that is about to be iterated over, which a relation must be loaded for. */
export function listOf(held: Held, walk: Walk): Held {
  noteUse(held, 'read', walk);
  return held?.kind === 'link' ? open(held, walk) : held;
}

export function itemOf(held: Held, walk: Walk): Held {
  const list = listOf(held, walk);
  // What was put in a relation may be among the items.
  if (list?.kind === 'list' && list.whole?.kind === 'link')
    for (const child of childrenOf(list.whole)) escape(child, walk);
  if (list?.kind === 'list') return list.item;
  if (list?.kind === 'unresolved') return step(list, ITEM);
  const [spread, another] =
    list?.kind === 'array' && list.isWhole && list.items.length === 0 ? (list.spreads ?? []) : [];
  if (spread && !another) return itemOf(spread.value, walk);
  const [only, ...others] = list?.kind === 'array' && list.complete ? list.items : [];
  if (only && others.length === 0) return only;
  // Which of its items is meant cannot be told.
  for (const option of optionsOf(list))
    for (const item of option?.kind === 'array' ? [...option.items, ...spreadIn(option)] : [option])
      escape(item, walk);
  return undefined;
}

/** Runs a callback once per item, and gives a list of its results. */
export function mapOver(
  node: ts.Expression,
  items: Held,
  callback: Held,
  call: Call,
  walk: Walk,
  position = 0,
): List {
  const name = callback?.kind === 'function' ? callback.node.parameters[position]?.name : undefined;
  const loop = loopOver(node, items, name, walk.causesSince(call.mark), walk);
  walk.loopedOver.set(loop, items);
  loop.concurrent = position === 0;
  const args: Held[] = [];
  args[position] = itemOf(items, walk);
  args[position + 1] = { kind: 'counter', loop };
  const item = inLoop(loop, walk, () =>
    runCallback(callback, args, call, walk, { position, causes: [...loop.causes, loop.id], loop }),
  );
  return { kind: 'list', item, mappedFrom: items?.kind === 'list' ? items : undefined };
}

function givesPair({ node: { body } }: Closure): boolean {
  const result = body && !ts.isBlock(body) && unwrap(body);
  return Boolean(result && ts.isArrayLiteralExpression(result) && result.elements.length === 2);
}

/** The items of a list of lists. */
function flatten(lists: Held, walk: Walk): Held {
  const inner = lists?.kind === 'list' ? lists.item : undefined;
  const isLoaded = inner?.kind === 'link' && inner.member.kind === 'to-many' && !isUnloaded(inner);
  return inner?.kind === 'list' || isLoaded
    ? { kind: 'list', item: itemOf(inner, walk) }
    : void escape(lists, walk);
}

/** Gives `false` for a call that is not one of an array's methods. */
export function callListMethod(list: Held, node: ts.Expression, call: Call, walk: Walk): Held | false {
  const name = call.name.value;
  const [first] = call.args;
  const position = ITEM_POSITIONS.get(name);
  const isList = /^(?:list|array|either)$/.test(list?.kind ?? '');
  // In a library's `map(list, callback)`, the first argument is no callback.
  const mayNameCallback = !TESTS_ITEMS.test(name) && call.args[1]?.kind !== 'function';
  const hasCallback =
    position !== undefined &&
    (first?.kind === 'function' ||
      (mayNameCallback && (calleeOf(first, walk) !== undefined || argumentOf(first) !== undefined)));
  if (list?.kind === 'unresolved' && call.node && ts.isOptionalChain(call.node)) checkOf(list, walk);
  if (hasCallback) {
    if (name === 'map') noteUsedAsList(node, walk);
    const items =
      name === 'map' && first?.kind === 'function' && givesPair(first) ? rowsOf(list, call.span, walk) : list;
    const mapped = mapOver(node, items, first, call, walk, position);
    if (name === 'map') return mapped;
    if (name === 'flatMap') return flatten(mapped, walk);
    if (name === 'reduce') for (const each of [mapped, call.args[1]]) escape(each, walk);
    else if (TESTS_ITEMS.test(name)) checkOf(mapped.item, walk);
  } else if (!isList && list?.kind !== 'unresolved') return false;
  // `filter(Boolean)`, or a guard from another file.
  else if (list?.kind === 'list' && TESTS_ITEMS.test(name)) checkOf(list.item, walk);

  if (name === 'at' && first?.kind === 'counter') noteIndexed(node, first.loop, walk);
  if (list?.kind === 'unresolved') {
    // What a guard from another file lets through cannot be told.
    if (name === 'filter' && !hasCallback) escape(list, walk);
    if (/^(?:slice|filter|sort|reverse)$/.test(name)) return list;
    return hasCallback && (ONE_ITEM.test(name) ? itemOf(list, walk) : undefined);
  }
  if (name === 'push' || name === 'unshift') return void push(list, call, walk);
  if (name === 'concat') return void [itemOf(list, walk), ...call.args].forEach((part) => escape(part, walk));
  if (name === 'flat') return flatten(list, walk);
  // A list has these in a lodash or underscore chain.
  if (name === 'keyBy' || name === 'indexBy') return void keyByField(list, first, call, walk);
  if (SAME_ITEMS.test(name)) {
    if (first?.kind === 'function') runCallback(first, [itemOf(list, walk), itemOf(list, walk)], call, walk);
    return list;
  }
  if (SOME_ITEMS.test(name)) return list?.kind === 'list' ? { kind: 'list', item: list.item } : list;
  if (ONE_ITEM.test(name)) return itemOf(list, walk);
  if (name === 'entries')
    return { kind: 'list', item: { kind: 'array', items: [undefined, itemOf(list, walk)], complete: true } };
  return hasCallback || /^(?:includes|indexOf|join)$/.test(name) ? undefined : false;
}

function push(list: Held, { args }: Call, walk: Walk): void {
  for (const option of optionsOf(list)) {
    if (option?.kind === 'array') {
      option.items.push(...args);
      if (walk.loops.length > 0 || args.some((each) => !each)) openUp(option);
    } else if (option?.kind === 'unresolved') {
      for (const each of [option, ...args]) escape(each, walk);
    } else if (option?.kind === 'list' && option.whole?.kind === 'link') {
      addToRelation(option.whole, args, walk);
    } else if (option?.kind === 'list') {
      option.item = args.reduce((a, b) => join(a, b, walk), option.item);
      option.whole = undefined;
    }
  }
}
