import ts from 'typescript';
import { noteUse } from '../calls/arguments';
import { noteReturned, useRelation } from '../orm/relation-uses';
import { guardOf, type Guard } from '../summary/control';
import { openTest } from '../summary/tests';
import { readClass } from './classes';
import { test } from './conditions';
import { evaluate, evaluateAwaited } from './expressions';
import { branch } from './flow';
import { closureOf } from './functions';
import { absentIn, equalityOf } from './guards';
import { walkLoop } from './loops';
import { peek } from './peek';
import { leaveLoops } from './searches';
import type { Held } from './values';
import { bind, declareVariables } from './variables';
import type { Walk } from './walk';

const { SyntaxKind } = ts;

/** How a statement ends, unless it goes on: it leaves the function, or `jumps` within a loop or switch. */
export type Ending = 'returns' | 'throws' | 'jumps' | undefined;

const leaves = (ending: Ending): boolean => ending === 'returns' || ending === 'throws';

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

type Known =
  | ts.ExpressionStatement
  | ts.VariableStatement
  | ts.IfStatement
  | ts.Block
  | ts.ReturnStatement
  | ts.TryStatement
  | ts.SwitchStatement
  | ts.LabeledStatement
  | ts.ExportAssignment
  | ts.ContinueStatement
  | ts.BreakStatement
  | ts.ThrowStatement
  | ts.ClassDeclaration
  | ts.ModuleDeclaration;

export function walkStatement(statement: ts.Statement, walk: Walk): Ending {
  const node = statement as Known;
  switch (node.kind) {
    case SyntaxKind.ExpressionStatement:
      walk.discarded = ts.isAwaitExpression(node.expression) ? node.expression.expression : node.expression;
      return void evaluate(node.expression, walk);
    case SyntaxKind.VariableStatement:
      return void declareVariables(node.declarationList, walk);
    case SyntaxKind.IfStatement:
      return walkIf(node, walk);
    case SyntaxKind.Block:
      return walk.inScope(() => walkStatements(node.statements, walk));
    case SyntaxKind.ReturnStatement:
      return walkReturn(node.expression, walk);
    case SyntaxKind.TryStatement:
      return void walkTry(node, walk);
    case SyntaxKind.SwitchStatement:
      return void walkSwitch(node, walk);
    case SyntaxKind.LabeledStatement:
      return void walkStatement(node.statement, walk);
    case SyntaxKind.ExportAssignment:
      return void evaluate(node.expression, walk);
    case SyntaxKind.ContinueStatement:
      return 'jumps';
    case SyntaxKind.BreakStatement: {
      const { breaks, loopDepth } = walk.frame;
      leaveLoops(node.label ? walk.loops.slice(loopDepth) : breaks ? [breaks] : [], [], 'found', walk);
      return 'jumps';
    }
    case SyntaxKind.ThrowStatement:
      evaluate(node.expression, walk);
      leaveLoops(walk.loops.slice(walk.frame.loopDepth), [], 'fails', walk);
      return 'throws';
    case SyntaxKind.ClassDeclaration: {
      const value = readClass(node, walk);
      return void (node.name && bind(node.name, value, undefined, { causes: [], isConstant: true }, walk));
    }
    case SyntaxKind.ModuleDeclaration: {
      const { body } = node;
      return void (
        body &&
        ts.isModuleBlock(body) &&
        walk.inScope(() => walkStatements(body.statements, walk))
      );
    }
    default:
      return void (
        ts.isIterationStatement(statement, false) && walk.inScope(() => walkLoop(statement, walk))
      );
  }
}

export function walkReturn(node: ts.Expression | undefined, walk: Walk): Ending {
  const mark = walk.mark();
  const value: Held = node ? evaluateAwaited(node, 'returned', walk) : { kind: 'constant', value: undefined };
  const { returns, loopDepth } = walk.frame;
  if (value?.kind === 'link' && node && ts.isPropertyAccessExpression(node)) noteReturned(value, walk);
  returns.push({ value, guards: walk.guardsNow() });
  const how = node && isFailure(node, walk) ? 'fails' : node && ts.isIdentifier(node) ? 'found' : 'returns';
  leaveLoops(walk.loops.slice(loopDepth), walk.causesSince(mark), how, walk);
  return 'returns';
}

/** A check of every item ends with `false` at the first that fails it, or with an error as its result. */
function isFailure(result: ts.Expression, walk: Walk): boolean {
  if (walk.loops.length === 0) return false;
  const made = ts.isNewExpression(result) ? result.expression.getText(walk.tree) : '';
  return result.kind === SyntaxKind.FalseKeyword || /Err/.test(`${made} ${walk.guards.at(-1)?.text ?? ''}`);
}

interface Way {
  guard: Guard;
  ending: Ending;
  queries: boolean;
}

function walkWay(guard: Guard, statements: readonly ts.Statement[], walk: Walk): Way {
  const count = walk.steps.length;
  const ending = branch(guard, walk, () => walkStatements(statements, walk), leaves);
  return { guard, ending, queries: walk.steps.slice(count).some(({ kind }) => kind === 'query') };
}

function noteWaysToQuery(ways: Way[]): void {
  if (ways.length > 1 && ways.every(({ queries, ending }) => queries || ending === 'throws'))
    for (const { guard } of ways) guard.isOneWayToQuery = true;
}

function walkIf({ expression, thenStatement, elseStatement }: ts.IfStatement, walk: Walk): Ending {
  noteDemands(expression, thenStatement, walk);
  const { whenTrue, whenFalse } = test(expression, walk);
  const ways = [walkWay(whenTrue, [thenStatement], walk)];
  if (elseStatement) ways.push(walkWay(whenFalse, [elseStatement], walk));
  noteWaysToQuery(ways);
  const [first, second] = ways.map(({ ending }) => ending);
  if (first && second)
    return first === second ? first : leaves(first) && leaves(second) ? 'returns' : 'jumps';
  // The rest of the block runs only on the other way.
  const [rest, otherwise] = [first ? whenFalse : whenTrue, first ?? second];
  if (otherwise)
    walk.guards.push({ ...rest, otherwise, misses: otherwise === 'throws' ? undefined : rest.misses });
  return undefined;
}

/** `if (!stop.route) throw …` cannot go on without the relation. */
function noteDemands(condition: ts.Expression, then: ts.Statement, walk: Walk): void {
  const statements = ts.isBlock(then) ? then.statements : [then];
  const last = statements.at(-1);
  if (!last || !ts.isThrowStatement(last) || statements.some(ts.isIfStatement)) return;
  for (const node of absentIn(condition, true, 'enough')) {
    const held = peek(node, walk);
    noteUse(held, 'demanded', walk, { span: walk.span(node) });
    if (held?.kind === 'link')
      useRelation(ts.isIdentifier(node) ? { ...held, span: walk.token(node) } : held, 'demanded', walk);
  }
}

function walkTry({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, walk: Walk): void {
  branch(guardOf(catchClause ? 'try' : 'block'), walk, () => walkStatement(tryBlock, walk));
  if (catchClause) {
    walk.inScope(() => {
      const name = catchClause.variableDeclaration?.name;
      if (name) bind(name, undefined, undefined, { causes: [], isConstant: true }, walk);
      branch(guardOf('catch'), walk, () => walkStatement(catchClause.block, walk), leaves);
    });
  }
  if (finallyBlock) walkStatement(finallyBlock, walk);
}

function walkSwitch({ expression, caseBlock }: ts.SwitchStatement, walk: Walk): void {
  const { causes } = test(expression, walk).whenTrue;
  const { breaks } = walk.frame;
  const ways: Way[] = [];
  walk.frame.breaks = undefined;
  walk.inScope(() => {
    const number = walk.now();
    for (const [at, clause] of caseBlock.clauses.entries()) {
      // A clause that another falls into has that one's cases too.
      const isAlone =
        at === 0 || (ways.at(-1)?.ending !== undefined && caseBlock.clauses[at - 1]?.statements.length !== 0);
      const verdict =
        isAlone && ts.isCaseClause(clause)
          ? equalityOf(expression, clause.expression, false, walk)
          : undefined;
      if (ts.isCaseClause(clause) && expression.kind === SyntaxKind.TrueKeyword)
        test(clause.expression, walk);
      const guard: Guard = {
        kind: 'condition',
        causes,
        empty: [],
        test: openTest(verdict),
        clause: [number, at],
      };
      if (clause.statements.length > 0) ways.push(walkWay(guard, clause.statements, walk));
    }
  });
  noteWaysToQuery(ways);
  walk.frame.breaks = breaks;
}
