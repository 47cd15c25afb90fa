import ts from 'typescript';
import type { Expression, Scope, Step } from '../facts';
import { declare, declarePattern, innerScope } from './declarations';
import { readExpression } from './expressions';
import { hasModifier, unwrap, type Extraction } from './extraction';
import { methodsOf } from './factories';
import { declareTypeParameters, readType } from './types';

/** Longer blocks, like async functions, are application code, not helpers that a mapping calls. */
const MAX_HELPER_LENGTH = 3000;

export function readFunction(node: ts.FunctionLikeDeclaration, outer: Scope, file: Extraction): Expression {
  const span = file.span(node);
  const id = file.functionId(node, nameOf(node, file));
  const scope = innerScope(outer);
  declareTypeParameters(node, scope);
  const returns = node.type && readType(node.type, scope, file);
  const methods = methodsOf(node, file);
  const isLong = span.end - span.start > MAX_HELPER_LENGTH && node.body && ts.isBlock(node.body);
  const mayBeHelper = !isLong && !hasModifier(node, ts.SyntaxKind.AsyncKeyword);
  if (!node.body || (!mayBeHelper && !file.hasLandmark(node))) {
    return { kind: 'function', id, span, parameters: [], returns, methods };
  }
  file.depth++;
  const body: Step[] = [];
  const parameters = node.parameters.map((parameter) => {
    const declaration = { kind: 'parameter', rest: parameter.dotDotDotToken !== undefined } as const;
    if (ts.isIdentifier(parameter.name) && !parameter.initializer) {
      scope.values.set(parameter.name.text, declaration);
    } else {
      // A pattern or a default is a variable, taken from a parameter that has no name in the source.
      const name = `(${parameter.pos})`;
      scope.values.set(name, declaration);
      body.push(...declarePattern(parameter, { kind: 'name', span, name, scope }, false, scope, file));
    }
    return declaration;
  });
  if (ts.isBlock(node.body)) body.push(...readStatements(node.body.statements, scope, file));
  else body.push({ kind: 'return', value: readExpression(node.body, scope, file) });
  file.depth--;
  return { kind: 'function', id, span, parameters, body, returns, methods };
}

const NAME_BEFORE = /(?<=([\w$]{1,60}) ?[=:])/y;

/** Its own name, or that of the variable or key before it. */
function nameOf(node: ts.FunctionLikeDeclaration, file: Extraction): string {
  NAME_BEFORE.lastIndex = node.pos;
  return (node.name ? file.name(node.name)?.value : NAME_BEFORE.exec(file.tree.text)?.[1]) ?? '';
}

export function readStatements(nodes: readonly ts.Statement[], scope: Scope, file: Extraction): Step[] {
  return nodes.flatMap((node) => readStatement(node, scope, file));
}

function readStatement(node: ts.Statement, scope: Scope, file: Extraction): Step[] {
  const declared = declare(node, scope, file);
  if (declared) return declared;
  if (ts.isBlock(node)) return readStatements(node.statements, innerScope(scope), file);
  if (ts.isExpressionStatement(node)) return readEffect(unwrap(node.expression), scope, file);
  if (ts.isIfStatement(node)) {
    const condition = readExpression(node.expression, scope, file);
    const then = readStatement(node.thenStatement, scope, file);
    const otherwise = node.elseStatement ? readStatement(node.elseStatement, scope, file) : [];
    return [{ kind: 'if', condition, then, otherwise }];
  }
  if (ts.isReturnStatement(node)) {
    const nothing: Expression = { kind: 'constant', span: file.span(node), value: undefined };
    return [
      { kind: 'return', value: node.expression ? readExpression(node.expression, scope, file) : nothing },
    ];
  }
  // A loop, switch or try: whatever it holds may or may not run.
  const then = readParts(node, innerScope(scope), file);
  return [{ kind: 'if', condition: { kind: 'unknown', span: file.span(node) }, then, otherwise: [] }];
}

function readParts(node: ts.Node, scope: Scope, file: Extraction): Step[] {
  const steps: Step[] = [];
  ts.forEachChild(node, (child) => {
    if (ts.isVariableDeclaration(child)) steps.push(...declarePattern(child, undefined, true, scope, file));
    else if (ts.isStatement(child) || ts.isBlock(child)) steps.push(...readStatement(child, scope, file));
    else if (ts.isExpression(child)) readNested(child, scope, file);
    else steps.push(...readParts(child, scope, file));
  });
  return steps;
}

function readEffect(node: ts.Expression, scope: Scope, file: Extraction): Step[] {
  if (ts.isDeleteExpression(node)) return changesPartOf(node.expression, scope);
  if (ts.isBinaryExpression(node) && isAssignment(node.operatorToken.kind)) {
    const value = readExpression(node.right, scope, file);
    const isPlain = ts.isIdentifier(node.left) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    return isPlain
      ? [{ kind: 'assign', name: node.left.text, scope, value }]
      : changesPartOf(node.left, scope);
  }
  const evaluate: Step = { kind: 'evaluate', value: readExpression(node, scope, file) };
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [evaluate];
  const { expression: receiver, name } = node.expression;
  const changed =
    name.text === 'assign' ? node.arguments[0] : /^(?:push|unshift|splice)$/.test(name.text) && receiver;
  return changed ? [evaluate, ...changesPartOf(changed, scope)] : [evaluate];
}

function isAssignment(kind: ts.SyntaxKind): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

function changesPartOf(written: ts.Expression, scope: Scope): Step[] {
  const node = unwrap(written);
  if (ts.isIdentifier(node)) return [{ kind: 'assign', name: node.text, scope }];
  const isPart = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return isPart ? changesPartOf(node.expression, scope) : [];
}

/** Finds the classes, schemas and settings inside code whose own meaning is not kept. */
export function readNested(node: ts.Node, scope: Scope, file: Extraction): void {
  if (!file.hasLandmark(node)) return;
  if (ts.isFunctionLike(node) && 'body' in node) {
    readFunction(node, scope, file);
    return;
  }
  ts.forEachChild(node, (child) => {
    if (ts.isExpression(child)) readExpression(child, scope, file);
    else readNested(child, scope, file);
  });
}
