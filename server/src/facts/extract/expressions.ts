import ts from 'typescript';
import type { CallExpression, Constant, Expression, ObjectEntry, Operator, Scope } from '../facts';
import { readClass } from './classes';
import { SETTING_NAMES, unwrap, type Extraction } from './extraction';
import { readFunction, readNested } from './statements';

const { SyntaxKind } = ts;

const KEYWORDS = new Map<ts.SyntaxKind, Constant>([
  [SyntaxKind.TrueKeyword, true],
  [SyntaxKind.FalseKeyword, false],
  [SyntaxKind.NullKeyword, null],
  [SyntaxKind.VoidExpression, undefined],
]);

const OPERATORS: Operator[] = ['??', '||', '&&', '===', '!==', '==', '!=', '+'];

export function readExpression(written: ts.Expression, scope: Scope, file: Extraction): Expression {
  const node = unwrap(written);
  const span = file.token(node);
  const read = (child: ts.Expression): Expression => readExpression(child, scope, file);
  const operation = (operator: Operator, ...operands: ts.Expression[]): Expression => {
    return { kind: 'operation', span, operator, operands: operands.map(read) };
  };

  if (ts.isIdentifier(node)) {
    if (node.text === 'undefined') return { kind: 'constant', span, value: undefined };
    return node.text ? { kind: 'name', span, name: node.text, scope } : { kind: 'unknown', span };
  }
  if (ts.isStringLiteralLike(node)) return { kind: 'constant', span, value: node.text };
  if (ts.isNumericLiteral(node)) return { kind: 'constant', span, value: Number(node.text) };
  if (KEYWORDS.has(node.kind)) return { kind: 'constant', span, value: KEYWORDS.get(node.kind) };
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
    const name = ts.isElementAccessExpression(node) && ts.isIdentifier(key) ? undefined : file.name(key);
    if (name) return { kind: 'member', span: name.span, object: read(node.expression), name: name.value };
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return readCall(node, scope, file);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return readFunction(node, scope, file);
  if (ts.isObjectLiteralExpression(node)) {
    return { kind: 'object', span, entries: node.properties.map((entry) => readEntry(entry, scope, file)) };
  }
  if (ts.isArrayLiteralExpression(node)) return { kind: 'array', span, items: node.elements.map(read) };
  if (ts.isSpreadElement(node)) return { kind: 'spread', span, operand: read(node.expression) };
  if (ts.isClassExpression(node)) return readClass(node, scope, file);
  if (ts.isConditionalExpression(node)) return operation('?:', node.condition, node.whenTrue, node.whenFalse);
  if (ts.isTypeOfExpression(node)) return operation('typeof', node.expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
    return operation('!', node.operand);
  }
  if (ts.isBinaryExpression(node)) {
    const operator = OPERATORS.find((text) => text === ts.tokenToString(node.operatorToken.kind));
    if (operator) return operation(operator, node.left, node.right);
  }
  if (ts.isTemplateExpression(node)) {
    const text = (part: ts.TemplateLiteralLikeNode): Expression => ({
      kind: 'constant',
      span,
      value: part.text,
    });
    const rest = node.templateSpans.flatMap((part) => [read(part.expression), text(part.literal)]);
    return { kind: 'operation', span, operator: '+', operands: [text(node.head), ...rest] };
  }
  readNested(node, scope, file);
  return { kind: 'unknown', span };
}

function readCall(node: ts.CallExpression | ts.NewExpression, scope: Scope, file: Extraction): Expression {
  const call: CallExpression = {
    kind: 'call',
    span: file.span(node),
    callee: readExpression(node.expression, scope, file),
    args: node.arguments?.map((argument) => readExpression(argument, scope, file)) ?? [],
    isNew: ts.isNewExpression(node),
  };
  const [first] = call.args;
  const has = (...keys: string[]): boolean =>
    first?.kind === 'object' && first.entries.some(({ key }) => key && keys.includes(key.value));
  if (has('name', 'class', 'target') && has('columns', 'properties')) {
    call.schemaId = file.newId('(schema)');
    file.facts.schemas.push({ call, nested: file.depth > 0 });
  }
  return call;
}

function readEntry(node: ts.ObjectLiteralElementLike, scope: Scope, file: Extraction): ObjectEntry {
  const read = (child: ts.Expression): Expression => readExpression(child, scope, file);
  if (ts.isSpreadAssignment(node)) return { value: read(node.expression) };
  const value = ts.isPropertyAssignment(node)
    ? read(node.initializer)
    : ts.isShorthandPropertyAssignment(node)
      ? read(node.name)
      : readFunction(node, scope, file);
  if (ts.isComputedPropertyName(node.name)) return { computedKey: read(node.name.expression), value };
  const key = file.name(node.name);
  if (key && SETTING_NAMES.includes(key.value)) file.facts.settings.push({ name: key.value, value });
  return key ? { key, value } : { value: { kind: 'unknown', span: value.span } };
}
