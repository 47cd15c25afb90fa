import ts from 'typescript';
import type { Span } from '../../findings/finding';
import { noteUse } from '../calls/arguments';
import { LIST_KEYS, OPERATOR_HOLDERS } from '../orm/api';
import type { Spread } from '../summary/terms';
import { noteUsedAsList } from './batches';
import { evaluate, evaluateAwaited, type Waiting } from './expressions';
import { escape, join } from './flow';
import { closureOf } from './functions';
import { itemOf, listOf } from './lists';
import { importOf, resolve } from './resolve';
import {
  objectOf,
  openUp,
  optionsOf,
  overrideSpreads,
  type ArrayLiteral,
  type Held,
  type ObjectLiteral,
} from './values';
import { readVariable } from './variables';
import type { Walk } from './walk';

/** Spreads can double a list at each step. */
const MAX_ITEMS = 500;
const MAX_SPREADS = 6;
const OPERATOR_HOLDER = new RegExp(`\\b(?:${OPERATOR_HOLDERS.join('|')})$`);

export function evaluateString(node: ts.StringLiteralLike, walk: Walk): Held {
  const span = walk.token(node);
  if (span.end - span.start === node.text.length) return { kind: 'constant', value: node.text, span };
  // A template's value has LF for CRLF. With an escape, a place in the value is not that place in the source.
  const written = walk.tree.text.slice(span.start, span.end);
  return written.includes('\\')
    ? { kind: 'constant', value: node.text }
    : { kind: 'constant', value: written, span };
}

export function evaluateTemplate({ head, templateSpans }: ts.TemplateExpression, walk: Walk): Held {
  for (const { expression } of templateSpans) evaluate(expression, walk);
  const parts = [head, ...templateSpans.map(({ literal }) => literal)].map((part) => {
    const { file, start, end } = walk.span(part);
    const span = { file, start: start + 1, end: end - (ts.isTemplateTail(part) ? 1 : 2) };
    return { value: walk.tree.text.slice(span.start, span.end), span };
  });
  return { kind: 'template', parts };
}

export function evaluateArray({ elements }: ts.ArrayLiteralExpression, walk: Walk, waits?: Waiting): Held {
  const array: ArrayLiteral = { kind: 'array', items: [], complete: true };
  for (const element of elements) {
    if (!ts.isSpreadElement(element)) {
      array.items.push(evaluateAwaited(element, waits, walk));
      continue;
    }
    const spread = listOf(resolveImport(evaluate(element.expression, walk), walk), walk);
    if (elements.length === 1 && spread?.kind === 'list') return spread;
    spreadItems(array, spread, walk);
  }
  return array;
}

export function spreadItems(array: ArrayLiteral, spread: Held, walk: Walk): void {
  for (const option of optionsOf(spread)) {
    if (option?.kind === 'constant') continue;
    if (option?.kind === 'unresolved' && option.argument)
      addSpread(array, { value: option, over: [], omits: [] }, walk);
    else if (option?.kind !== 'array') {
      array.items.push(itemOf(option, walk));
      openUp(array);
    } else if (array.items.length + option.items.length > MAX_ITEMS) {
      escape(option, walk);
      openUp(array);
    } else {
      array.items.push(...option.items);
      inheritGaps(array, option, [], walk);
    }
  }
}

/** Leaves a part of a literal for the function's caller to fill in. */
function addSpread(literal: ArrayLiteral | ObjectLiteral, spread: Spread<Held>, walk: Walk): void {
  noteUse(spread.value, 'spread', walk);
  if ((literal.spreads?.length ?? 0) >= MAX_SPREADS) return openUp(literal);
  literal.isWhole ||= literal.complete;
  literal.complete = false;
  (literal.spreads ??= []).push(spread);
}

function inheritGaps(
  literal: ArrayLiteral | ObjectLiteral,
  from: ArrayLiteral | ObjectLiteral,
  over: string[],
  walk: Walk,
  omits: string[] = [],
): void {
  for (const spread of from.spreads ?? [])
    addSpread(
      literal,
      { value: spread.value, over: [...over, ...spread.over], omits: [...omits, ...spread.omits] },
      walk,
    );
  if (!from.complete && !from.isWhole) openUp(literal);
}

export function evaluateObject(node: ts.ObjectLiteralExpression, walk: Walk): Held {
  const object: ObjectLiteral = { kind: 'object', entries: new Map(), complete: true, node };
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      spreadInto(object, resolveImport(evaluate(property.expression, walk), walk), walk);
      continue;
    }
    const { name } = property;
    const key = ts.isComputedPropertyName(name) ? computedKey(name.expression, walk) : name.text;
    const mark = walk.mark();
    let value: Held;
    if (ts.isShorthandPropertyAssignment(property)) value = readVariable(property.name, walk);
    else if (ts.isPropertyAssignment(property)) value = evaluate(property.initializer, walk);
    else value = closureOf(property, walk, object);
    // To ask for another page is not to ask about another item.
    if (key === 'skip' || key === 'offset') walk.forgetSince(mark);
    if (key?.[0] === '$' && LIST_KEYS.has(key) && ts.isPropertyAssignment(property))
      noteUsedAsList(property.initializer, walk);
    if (value?.kind === 'function' && value.owner === walk && key) value.name = key;
    if (key !== undefined) {
      object.entries.set(key, {
        key: ts.isComputedPropertyName(name) ? undefined : walk.token(name),
        value,
        causes: walk.causesSince(mark),
      });
      overrideSpreads(object, key);
    } else {
      openUp(object);
      escape(value, walk);
    }
  }
  return object;
}

/** An operator is given the key that `operatorKeys` lists it by. */
function computedKey(node: ts.Expression, walk: Walk): string | undefined {
  evaluate(node, walk);
  const isOperator =
    ts.isPropertyAccessExpression(node) && OPERATOR_HOLDER.test(node.expression.getText(walk.tree));
  return isOperator ? `$${node.name.text}` : undefined;
}

export function spreadInto(object: ObjectLiteral, spread: Held, walk: Walk, omits: string[] = []): void {
  const options = optionsOf(spread);
  for (const option of options) {
    if (option?.kind === 'constant') continue;
    const over = [...object.entries.keys()];
    if (option?.kind === 'unresolved' && option.argument) {
      addSpread(object, { value: option, over, omits }, walk);
    } else if (option?.kind === 'object') {
      inheritGaps(
        object,
        option,
        over.filter((name) => !option.entries.has(name)),
        walk,
        omits,
      );
      for (const [name, entry] of option.entries) {
        const earlier = object.entries.get(name);
        const value = earlier && options.length > 1 ? join(earlier.value, entry.value, walk) : entry.value;
        if (!omits.includes(name)) object.entries.set(name, { ...entry, value });
      }
    } else {
      openUp(object);
      // A copy of an entity shares its relations.
      escape(option, walk);
    }
  }
}

/** What a rest pattern leaves of an object. */
export function restOf(whole: Held, taken: string[], walk: Walk): Held {
  const rest = objectOf({});
  spreadInto(rest, whole, walk, [...taken]);
  return rest;
}

/** Shared options are usually spread from a constant, which is worth a look at its file. */
function resolveImport(held: Held, walk: Walk): Held {
  return walk.isInQuery &&
    importOf(held, walk)?.module &&
    held?.kind === 'unresolved' &&
    held.steps.length === 0
    ? (resolve(held, walk) ?? held)
    : held;
}

/** The stretches between an object's entries in which another may be typed. */
export function gapsIn(node: ts.ObjectLiteralExpression, walk: Walk): Span[] {
  const { file, end } = walk.span(node);
  const { properties } = node;
  const gaps = properties.map((each) => ({ file, start: each.pos, end: each.getStart(walk.tree) - 1 }));
  const inner = gaps.filter((gap) => gap.end > gap.start);
  const isOpen = properties.length === 0 || properties.hasTrailingComma;
  return isOpen ? [...inner, { file, start: properties.end, end: Math.max(properties.end, end - 1) }] : inner;
}
