import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { noteListArgument } from '../calls/arguments';
import type { Loop } from '../summary/control';
import { peek } from './peek';
import { optionsOf, type Held } from './values';
import type { Walk } from './walk';

// Tells a loop over items from one over batches of them, or over a fixed list.

const BATCH = /(?:chunk|batch|partition|slice)(?:ids|items|rows)?$|^(?:page|offset|attempt|retry|delay)$/i;
const BATCHES = /(?:chunks|batches)$/i;
const CHUNKER = /(?:chunk|partition|batches|split(?:Every|Into))\w*$/i;
/** `stops` and `stopsToAdd`, but not `status` or `routeWithStops`. */
const PLURAL = /^(?!.*With[A-Z]).*(?:[^isu]s|List)(?:To[A-Z]\w*)?$/;

/** Goes by the names of the list, of what makes it, and of its item. */
export function soundsLikeBatches(
  node: ts.Expression,
  item: ts.BindingName | undefined,
  walk: Walk,
): boolean {
  const maker = unwrap(ts.isAwaitExpression(node) ? node.expression : node);
  if (item && ts.isIdentifier(item) && BATCH.test(item.text)) return true;
  return ts.isCallExpression(maker)
    ? CHUNKER.test(maker.expression.getText(walk.tree))
    : BATCHES.test(node.getText(walk.tree));
}

/** All that tells a list from one item, where its value is out of sight. */
export function soundsPlural(node: ts.Expression | undefined): boolean {
  const name = node && ts.isPropertyAccessExpression(node) ? node.name : node;
  return name !== undefined && ts.isIdentifier(name) && PLURAL.test(name.text);
}

/** Stands for a list of which no more is known than that the source fixes its length. */
export function fixedList(): Held {
  return { kind: 'array', items: [undefined, undefined], complete: true };
}

/** A list whose length is written in the source. */
export function isFew(items: Held): boolean {
  const isFixed = (option: Held): boolean =>
    option?.kind === 'array'
      ? option.complete && option.items.length > 0
      : option?.kind === 'object' && option.complete && option.entries.size > 0;
  return optionsOf(items).every(isFixed);
}

/** An item that is itself used as a list is a batch. */
export function noteUsedAsList(node: ts.Expression, walk: Walk, isByCallee = false): void {
  const code = unwrap(node);
  const [only, another] = ts.isArrayLiteralExpression(code) ? code.elements : [];
  const list = only && !another && ts.isSpreadElement(only) ? only.expression : code;
  const loop = loopOfItem(list, walk);
  // A function that is given a group may still query by the group's key.
  const isGroup = isByCallee && ts.isIdentifier(list) && walk.variable(list.text)?.isGroup;
  if (loop?.over === 'items' && !isGroup) loop.hasListItems = true;
  noteListArgument(peek(list, walk), walk);
}

/** An item with an id is a record, even if it is called `page` or `batch`. */
export function noteUsedAsRecord({ expression, name }: ts.PropertyAccessExpression, walk: Walk): void {
  const loop = /^id$|[a-z]Id$/.test(name.text) ? loopOfItem(expression, walk) : undefined;
  if (loop?.over === 'batches') loop.over = 'items';
}

function loopOfItem(node: ts.Expression, walk: Walk): Loop | undefined {
  return ts.isIdentifier(node) ? walk.variable(node.text)?.itemOf : undefined;
}
