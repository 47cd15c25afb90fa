import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { Cause, Loop } from './events';
import { evaluate } from './expressions';
import { anyGuard, branch } from './flow';
import { itemOf, listOf } from './lists';
import { importOf, resolve } from './resolve';
import type { Variable } from './scope';
import { walkStatement } from './statements';
import { optionsOf, type Held } from './values';
import { bind, declareVariables } from './variables';
import type { Walk } from './walk';

const BATCHES = /(?:chunk|batch|partition|slice)(?:ids|items|rows)?$|^(?:page|offset|attempt|retry|delay)$/i;
const MAX_WORDS = 40;

export function walkLoop(node: ts.IterationStatement, walk: Walk): void {
  const body = (loop: Loop): void => {
    const { breaks } = walk.frame;
    walk.frame.breaks = loop;
    inLoop(loop, walk, () => walkStatement(node.statement, walk));
    walk.frame.breaks = breaks;
  };
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    const mark = walk.mark();
    const items = listOf(evaluate(node.expression, walk), walk);
    const name = ts.isVariableDeclarationList(node.initializer)
      ? node.initializer.declarations[0]?.name
      : undefined;
    const loop = loopOver(node.expression, items, name, walk);
    const item = ts.isForOfStatement(node) ? itemOf(items, walk) : undefined;
    const binding = { causes: [...walk.causesSince(mark), loop], isConstant: true, itemOf: loop };
    if (name) bind(name, item, undefined, binding, walk);
    else if (ts.isIdentifier(node.initializer)) bind(node.initializer, item, undefined, binding, walk);
    return body(loop);
  }
  const counter = ts.isForStatement(node) ? counterOf(node) : undefined;
  const condition = ts.isForStatement(node) ? node.condition : (node as ts.WhileStatement).expression;
  const loop = newLoop(condition ?? node, counter ? 'items' : 'open', walk);
  if (ts.isForStatement(node) && node.initializer) {
    if (ts.isVariableDeclarationList(node.initializer)) declareVariables(node.initializer, walk);
    else evaluate(node.initializer, walk);
  }
  if (counter) bind(counter, { kind: 'counter', loop }, undefined, { causes: [], isConstant: false }, walk);
  if (condition) inLoop(loop, walk, () => evaluate(condition, walk));
  loop.condition = condition?.getText(walk.tree);
  body(loop);
  // A count that indexes no list counts pages or attempts.
  if (loop.site.items === undefined) loop.over = 'open';
}

/** The variable of a loop that counts in steps of one. */
function counterOf({ incrementor: step }: ts.ForStatement): ts.Identifier | undefined {
  if (!step) return undefined;
  const isByOne = ts.isBinaryExpression(step) && ts.isNumericLiteral(step.right) && step.right.text === '1';
  const counter =
    ts.isPostfixUnaryExpression(step) || ts.isPrefixUnaryExpression(step)
      ? step.operand
      : isByOne && step.left;
  return counter && ts.isIdentifier(counter) ? counter : undefined;
}

function newLoop(node: ts.Node, over: Loop['over'], walk: Walk): Loop {
  return {
    kind: 'loop',
    site: { span: walk.span(node) },
    over,
    concurrent: false,
    startedAt: walk.now(),
    guardDepth: walk.guards.length,
    passes: [],
  };
}

export function loopOver(
  node: ts.Expression,
  items: Held,
  item: ts.BindingName | undefined,
  walk: Walk,
): Loop {
  const text = node.getText(walk.tree);
  const maker = unwrap(ts.isAwaitExpression(node) ? node.expression : node);
  const itemName = item && ts.isIdentifier(item) ? item.text : '';
  const isChunked =
    ts.isCallExpression(maker) && /(?:chunk|partition)\w*$/i.test(maker.expression.getText(walk.tree));
  const row = items?.kind === 'list' && items.item?.kind === 'row' ? items.item : undefined;
  const isBatches = !row && (isChunked || BATCHES.test(itemName) || /(?:chunks|batches)$/i.test(text));
  const loop = newLoop(node, isBatches ? 'batches' : isFew(items) ? 'few' : 'items', walk);
  if (items?.kind === 'unresolved' && items.steps.length === 0 && importOf(items, walk)) {
    // An imported list is looked up only if a query depends on it.
    walk.atEnd.push(() => {
      if (loop.passes.length > 0 && isFew(resolve(items, walk))) loop.over = 'few';
    });
  }

  loop.site.items = text.length <= MAX_WORDS && !/[\s(]/.test(text) ? text : 'the list';
  loop.site.source = row?.origin?.read.span;
  return loop;
}

/** A list whose length is written in the source. */
function isFew(items: Held): boolean {
  const isFixed = (option: Held): boolean =>
    option?.kind === 'array'
      ? option.complete && option.items.length > 0
      : option?.kind === 'object' && option.complete && option.entries.size > 0;
  return optionsOf(items).every(isFixed);
}

export function inLoop<T>(loop: Loop, walk: Walk, body: () => T): T {
  walk.loops.push(loop);
  const result = branch(anyGuard(), walk, body);
  walk.loops.pop();
  return result;
}

/** An item that is itself used as a list is a batch. */
export function noteUsedAsList(node: ts.Expression, walk: Walk): void {
  const name = unwrap(node);
  const loop = ts.isIdentifier(name) ? walk.scope.find(name.text)?.itemOf : undefined;
  if (loop?.over === 'items') loop.hasListItems = true;
}

/**
 * Code that leaves a loop makes the last pass of what led to it. A `throw`, or a `return` on finding
 * nothing, only cuts short a loop that is meant to run to its end.
 */
export function leaveLoops(
  loops: Loop[],
  causes: Cause[],
  how: 'found' | 'returns' | 'throws',
  walk: Walk,
): void {
  for (const loop of loops) {
    const guards = walk.guards.slice(loop.guardDepth);
    if (guards.some(({ nature }) => nature === 'catch')) continue;
    for (const pass of loop.passes) {
      const { read } = pass;
      const isCertain = guards.every((guard) => pass.guards.includes(guard));
      const decides = read && (causes.includes(read) || guards.some((guard) => guard.causes.includes(read)));
      const isFailure =
        how === 'throws' || (how === 'returns' && read && guards.some(({ empty }) => empty.includes(read)));
      if (isCertain || (decides && !isFailure)) pass.isLast = true;
    }
  }
}

/** A query whose result goes into a variable that the loop tests, as in `found ??= …`, runs until it finds something. */
export function noteOutcome(name: string, { loopDepth }: Variable, causes: Cause[], walk: Walk): void {
  for (const loop of walk.loops.slice(loopDepth)) {
    const conditions = [loop.condition, ...walk.guards.slice(loop.guardDepth).map(({ text }) => text)];
    if (!conditions.some((text) => text?.split(/[^\w$]/).includes(name))) continue;
    for (const pass of loop.passes) if (pass.read && causes.includes(pass.read)) pass.isLast = true;
  }
}
