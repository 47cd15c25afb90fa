import ts from 'typescript';
import { noteReturned } from '../orm/relations';
import { readClass } from './classes';
import { test } from './conditions';
import { evaluate, evaluateAwaited } from './expressions';
import { anyGuard, branch } from './flow';
import { closureOf } from './functions';
import { walkLoop } from './loops';
import { leaveLoops } from './searches';
import type { Held } from './values';
import { bind, declareVariables } from './variables';
import type { Walk } from './walk';

/** How a statement ends: `leaves` the function, `jumps` within a loop or switch, or goes on. */
export type Ending = 'leaves' | 'jumps' | undefined;

const leaves = (ending: Ending): boolean => ending === 'leaves';

export function walkStatements(statements: readonly ts.Statement[], walk: Walk): Ending {
  for (const node of statements) hoist(node, walk);
  const depth = walk.guards.length;
  let ending: Ending;
  for (const node of statements) if ((ending = walkStatement(node, walk))) break;
  walk.guards.length = depth;
  return ending;
}

function hoist(node: ts.Statement, walk: Walk): void {
  const isFunction = ts.isFunctionDeclaration(node) && node.body;
  if (!isFunction) return;
  const closure = closureOf(node, walk);
  closure.name = [walk.frame.name, node.name?.text].filter(Boolean).join('.');
  if (node.name) bind(node.name, closure, undefined, { causes: [], isConstant: true }, walk);
}

export function walkStatement(node: ts.Statement, walk: Walk): Ending {
  if (ts.isExpressionStatement(node)) evaluate(node.expression, walk);
  else if (ts.isVariableStatement(node)) declareVariables(node.declarationList, walk);
  else if (ts.isIfStatement(node)) return walkIf(node, walk);
  else if (ts.isBlock(node)) return walk.inScope(() => walkStatements(node.statements, walk));
  else if (ts.isReturnStatement(node)) return walkReturn(node.expression, walk);
  else if (ts.isIterationStatement(node, false)) walk.inScope(() => walkLoop(node, walk));
  else if (ts.isTryStatement(node)) walkTry(node, walk);
  else if (ts.isSwitchStatement(node)) walkSwitch(node, walk);
  else if (ts.isLabeledStatement(node)) walkStatement(node.statement, walk);
  else if (ts.isExportAssignment(node)) evaluate(node.expression, walk);
  else if (ts.isContinueStatement(node)) return 'jumps';
  else if (ts.isBreakStatement(node)) {
    const { breaks, loopDepth } = walk.frame;
    leaveLoops(node.label ? walk.loops.slice(loopDepth) : breaks ? [breaks] : [], [], 'found', walk);
    return 'jumps';
  } else if (ts.isThrowStatement(node)) {
    evaluate(node.expression, walk);
    leaveLoops(walk.loops.slice(walk.frame.loopDepth), [], 'throws', walk);
    return 'leaves';
  } else if (ts.isClassDeclaration(node)) {
    const value = readClass(node, walk);
    if (node.name) bind(node.name, value, undefined, { causes: [], isConstant: true }, walk);
  } else if (ts.isModuleDeclaration(node) && node.body && ts.isModuleBlock(node.body)) {
    const { statements } = node.body;
    walk.inScope(() => walkStatements(statements, walk));
  }
  return undefined;
}

export function walkReturn(node: ts.Expression | undefined, walk: Walk): Ending {
  const mark = walk.mark();
  const value: Held = node ? evaluateAwaited(node, walk) : { kind: 'constant', value: undefined };
  const { returns, loopDepth, closure } = walk.frame;
  if (value?.kind === 'link' && closure?.walked && node && ts.isPropertyAccessExpression(node))
    noteReturned(value, walk);
  returns.push(value);
  leaveLoops(
    walk.loops.slice(loopDepth),
    walk.causesSince(mark),
    node && ts.isIdentifier(node) ? 'found' : 'returns',
    walk,
  );
  return 'leaves';
}

function walkIf({ expression, thenStatement, elseStatement }: ts.IfStatement, walk: Walk): Ending {
  const { whenTrue, whenFalse } = test(expression, walk);
  const first = branch(whenTrue, walk, () => walkStatement(thenStatement, walk), leaves);
  const second = elseStatement && branch(whenFalse, walk, () => walkStatement(elseStatement, walk), leaves);
  if (first && second) return first === second ? first : 'jumps';
  // The rest of the block runs only on the other way.
  if (first || second) walk.guards.push(first ? whenFalse : whenTrue);
  return undefined;
}

function walkTry({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, walk: Walk): void {
  branch(anyGuard(catchClause && 'try'), walk, () => walkStatement(tryBlock, walk));
  if (catchClause) {
    walk.inScope(() => {
      const name = catchClause.variableDeclaration?.name;
      if (name) bind(name, undefined, undefined, { causes: [], isConstant: true }, walk);
      branch(anyGuard('catch'), walk, () => walkStatement(catchClause.block, walk), leaves);
    });
  }
  if (finallyBlock) walkStatement(finallyBlock, walk);
}

function walkSwitch({ expression, caseBlock }: ts.SwitchStatement, walk: Walk): void {
  const { causes } = test(expression, walk).whenTrue;
  const { breaks } = walk.frame;
  walk.frame.breaks = undefined;
  walk.inScope(() => {
    for (const clause of caseBlock.clauses) {
      if (ts.isCaseClause(clause) && expression.kind === ts.SyntaxKind.TrueKeyword)
        test(clause.expression, walk);
      branch(
        { causes, empty: [], clause: [caseBlock.pos, clause.pos] },
        walk,
        () => walkStatements(clause.statements, walk),
        leaves,
      );
    }
  });
  walk.frame.breaks = breaks;
}
