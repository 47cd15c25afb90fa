import ts from 'typescript';
import type { Initializer } from '../../model/member';
import type { PropertyFacts } from '../facts';
import { unwrap, type Extraction } from './extraction';

const { SyntaxKind } = ts;

export function fieldInitializer(node: ts.Expression, file: Extraction): Initializer {
  return { value: classify(node), span: file.span(node), place: 'field', runsWithoutArguments: true };
}

/** Adds the constructor's `this.name = …` to the properties, and gives the names that it always assigns. */
export function readConstructor(
  constructor: ts.ConstructorDeclaration,
  members: readonly ts.ClassElement[],
  properties: Map<string, PropertyFacts>,
  file: Extraction,
): string[] {
  const unvisited = new Map(
    members.filter(ts.isMethodDeclaration).map((each) => [file.name(each.name)?.value ?? '', each]),
  );
  const parameters = new Map(constructor.parameters.map((each) => [file.name(each.name)?.value, each]));

  /** What a condition comes to in a call without arguments. */
  function holds(written: ts.Expression): boolean | undefined {
    const node = unwrap(written);
    if (isMissing(node)) return false;
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
      return not(holds(node.operand));
    if (!ts.isBinaryExpression(node)) return undefined;
    const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
    if (operator === '&&') return holds(node.left) && holds(node.right);
    const comparesWithNothing =
      node.right.getText(file.tree) === 'undefined' ||
      (operator.length === 2 && classify(node.right) === 'nothing');
    return /^[!=]==?$/.test(operator) && isMissing(node.left) && comparesWithNothing
      ? operator.startsWith('=')
      : undefined;
  }

  function isMissing(node: ts.Expression): boolean {
    if (ts.isPropertyAccessChain(node)) return isMissing(node.expression);
    const parameter = ts.isIdentifier(node) ? parameters.get(node.text) : undefined;
    return parameter !== undefined && !parameter.initializer && !parameter.dotDotDotToken;
  }

  /** What `items ?? []`, or a parameter with a default, comes to in a call without arguments. */
  function withoutArguments(written: ts.Expression): ts.Expression {
    const node = unwrap(written);
    if (ts.isIdentifier(node)) return parameters.get(node.text)?.initializer ?? node;
    const hasFallback =
      ts.isBinaryExpression(node) && /^(?:\?\?|\|\|)$/.test(ts.tokenToString(node.operatorToken.kind) ?? '');
    return hasFallback && isMissing(node.left) ? node.right : node;
  }

  /** Records the assignments in a statement, and gives the names that every path through it assigns. */
  function visit(node: ts.Node, runs: boolean | undefined): string[] {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return [];
    if (ts.isBlock(node)) return visitBlock(node, runs);
    if (ts.isIfStatement(node)) {
      const condition = holds(node.expression);
      const then = visit(node.thenStatement, both(runs, condition));
      const otherwise = node.elseStatement ? visit(node.elseStatement, both(runs, not(condition))) : [];
      return then.filter((name) => otherwise.includes(name));
    }
    const assignment = ts.isExpressionStatement(node) ? assignmentToThis(node.expression) : undefined;
    if (assignment) {
      const { name, value } = assignment;
      const initializer = {
        value: classify(withoutArguments(value)),
        span: file.span(value),
        runsWithoutArguments: runs,
      };
      properties.get(name)?.initializers.push({ ...initializer, place: 'constructor' });
      return [name];
    }
    const method = unvisited.get(calledOwnMethod(node) ?? '');
    if (method?.body && method.parameters.length === 0) {
      unvisited.delete(calledOwnMethod(node) ?? '');
      return visit(method.body, runs);
    }
    ts.forEachChild(node, (child) => void visit(child, both(runs, undefined)));
    return [];
  }

  function visitBlock(block: ts.Block, runs: boolean | undefined): string[] {
    const assigned: string[] = [];
    let mayHaveReturned = false;
    for (const statement of block.statements) {
      const names = visit(statement, runs);
      if (!mayHaveReturned) assigned.push(...names);
      if (ts.isIfStatement(statement) && returns(statement.thenStatement)) {
        mayHaveReturned = true;
        runs = both(runs, not(holds(statement.expression)));
      }
    }
    return assigned;
  }

  return constructor.body ? visit(constructor.body, true) : [];
}

function calledOwnMethod(node: ts.Node): string | undefined {
  const callee =
    ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) && node.expression.expression;
  return callee ? ownMember(callee) : undefined;
}

function ownMember(node: ts.Expression): string | undefined {
  const isOwn =
    ts.isPropertyAccessExpression(node) && unwrap(node.expression).kind === SyntaxKind.ThisKeyword;
  return isOwn ? node.name.text : undefined;
}

function assignmentToThis(node: ts.Expression): { name: string; value: ts.Expression } | undefined {
  if (
    !ts.isBinaryExpression(node) ||
    !/^(?:\?\?|\|\|)?=$/.test(ts.tokenToString(node.operatorToken.kind) ?? '')
  ) {
    return undefined;
  }
  const name = ownMember(node.left);
  return name === undefined ? undefined : { name, value: node.right };
}

function returns(node: ts.Statement): boolean {
  return ts.isReturnStatement(node) || (ts.isBlock(node) && node.statements.some(ts.isReturnStatement));
}

function classify(written: ts.Expression): Initializer['value'] {
  const node = unwrap(written);
  if (ts.isArrayLiteralExpression(node)) return 'array';
  if (node.kind === SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined'))
    return 'nothing';
  if (ts.isNewExpression(node)) {
    const name = lastName(node.expression);
    return name === 'Array' ? 'array' : name?.endsWith('Collection') ? 'collection' : 'other';
  }
  const argument = ts.isCallExpression(node) && lastName(node.expression) === 'resolve' && node.arguments[0];
  return argument && classify(argument) === 'array' ? 'promised-array' : 'other';
}

function lastName(node: ts.Expression): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : ts.isIdentifier(node) ? node.text : undefined;
}

function not(value: boolean | undefined): boolean | undefined {
  return value === undefined ? undefined : !value;
}

function both(a: boolean | undefined, b: boolean | undefined): boolean | undefined {
  return a === false || b === false ? false : a && b;
}
