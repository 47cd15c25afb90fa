import ts from 'typescript';

/** The innermost node that holds an offset, in its text or in the comments and space before it. */
export function innermostAt(node: ts.Node, offset: number): ts.Node {
  const inner = ts.forEachChild(node, (child) =>
    child.pos <= offset && offset < child.end ? child : undefined,
  );
  return inner ? innermostAt(inner, offset) : node;
}

export function descendantsOf(root: ts.Node): ts.Node[] {
  const all: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    all.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(root, visit);
  return all;
}

export function keyOf({ name }: ts.ObjectLiteralElementLike): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export function isUndefined(node: ts.Node): boolean {
  return ts.isIdentifier(node) && node.text === 'undefined';
}

export function isIdentifierName(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

export function modifierOf(node: ts.HasModifiers, kind: ts.SyntaxKind): ts.Modifier | undefined {
  return ts.getModifiers(node)?.find((modifier) => modifier.kind === kind);
}

export interface MethodCall extends ts.CallExpression {
  readonly expression: ts.PropertyAccessExpression;
}

export function isMethodCall(node: ts.Node): node is MethodCall {
  return ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
}

/** The calls of `a.b().c()`, from the first to the last. */
export function chainOf(node: ts.Node): MethodCall[] {
  return isMethodCall(node) ? [...chainOf(node.expression.expression), node] : [];
}
