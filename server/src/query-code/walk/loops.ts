import ts from 'typescript';
import { guardOf, type Cause, type Loop } from '../summary/control';
import { isFew, soundsLikeBatches } from './batches';
import { checkOf } from './conditions';
import { evaluate } from './expressions';
import { branch } from './flow';
import { keysOf } from './library';
import { itemOf, listOf } from './lists';
import { importOf, resolve } from './resolve';
import { walkStatement } from './statements';
import type { Held } from './values';
import { bind, declareVariables } from './variables';
import type { Walk } from './walk';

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
    const loop = loopOver(
      node.expression,
      ts.isForInStatement(node) ? keysOf(items, walk) || items : items,
      name,
      walk.causesSince(mark),
      walk,
    );
    const item = ts.isForOfStatement(node) ? itemOf(items, walk) : undefined;
    walk.loopedOver.set(loop, items);
    const binding = { causes: [...loop.causes, loop.id], isConstant: true, itemOf: loop };
    if (name) bind(name, item, undefined, binding, walk);
    else if (ts.isIdentifier(node.initializer)) bind(node.initializer, item, undefined, binding, walk);
    return body(loop);
  }
  const counter = ts.isForStatement(node) ? counterOf(node) : undefined;
  const condition = ts.isForStatement(node) ? node.condition : (node as ts.WhileStatement).expression;
  const loop = newLoop(condition ?? node, counter ? 'items' : 'open', [], walk);
  if (ts.isForStatement(node) && node.initializer) {
    if (ts.isVariableDeclarationList(node.initializer)) declareVariables(node.initializer, walk);
    else evaluate(node.initializer, walk);
  }
  if (counter) bind(counter, { kind: 'counter', loop }, undefined, { causes: [], isConstant: false }, walk);
  if (condition) inLoop(loop, walk, () => checkOf(evaluate(condition, walk), walk));
  if (condition) walk.loopConditions.set(loop, condition.getText(walk.tree));
  body(loop);
  // A count that indexes no list counts pages or attempts.
  if (loop.items === undefined) loop.over = 'open';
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

function newLoop(node: ts.Node, over: Loop['over'], causes: Cause[], walk: Walk): Loop {
  const startedAt = walk.now();
  return {
    id: `loop ${startedAt}`,
    span: walk.span(node),
    causes,
    over,
    concurrent: false,
    startedAt,
    guardDepth: walk.guards.length,
    firstStep: walk.steps.length,
    endStep: walk.steps.length,
  };
}

export function loopOver(
  node: ts.Expression,
  items: Held,
  item: ts.BindingName | undefined,
  causes: Cause[],
  walk: Walk,
): Loop {
  const text = node.getText(walk.tree);
  const row = items?.kind === 'list' && items.item?.kind === 'row' ? items.item : undefined;
  const isBatches = !row && soundsLikeBatches(node, item, walk);
  const loop = newLoop(node, isBatches ? 'batches' : isFew(items) ? 'few' : 'items', causes, walk);
  if (items?.kind === 'unresolved' && items.steps.length === 0 && importOf(items, walk)) {
    // An imported list is looked up only if a query depends on it.
    walk.atEnd.push(() => {
      if (loop.endStep > loop.firstStep && isFew(resolve(items, walk))) loop.over = 'few';
    });
  }

  loop.isImported = causes.length === 0 && Boolean(importOf(items, walk)?.module);
  loop.items = text.length <= MAX_WORDS && !/[\s(]/.test(text) ? text : 'the list';
  loop.source = row?.origin?.read.at;
  return loop;
}

/** A list is read at a loop's counter, so what comes of it depends on the item. */
export function noteIndexed(list: ts.Expression, loop: Loop, walk: Walk): void {
  walk.restOn([loop.id]);
  loop.items ??= list.getText(walk.tree);
}

export function inLoop<T>(loop: Loop, walk: Walk, body: () => T): T {
  walk.loops.push(loop);
  const result = branch(guardOf('loop'), walk, body);
  loop.endStep = walk.steps.length;
  walk.loops.pop();
  return result;
}
