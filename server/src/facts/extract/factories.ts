import ts from 'typescript';
import { unwrap, type Extraction } from './extraction';

/** The methods of a factory such as `function createService() { …; return { find, save() {} }; }`. */
export function methodsOf(
  { body }: ts.FunctionLikeDeclaration,
  file: Extraction,
): ReadonlyMap<string, string> | undefined {
  const statements = body && ts.isBlock(body) ? body.statements : undefined;
  const last = statements?.at(-1);
  const returned = statements
    ? last && ts.isReturnStatement(last) && last.expression
    : (body as ts.Expression | undefined);
  const object = returned && declared(returned, statements ?? []);
  if (!object || !ts.isObjectLiteralExpression(object)) return undefined;
  const methods = new Map<string, string>();
  for (const property of object.properties) {
    // What is spread may replace those before it.
    if (ts.isSpreadAssignment(property)) methods.clear();
    const name = property.name && file.name(property.name)?.value;
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : undefined;
    const code = value ? declared(value, statements ?? []) : property;
    if (
      name &&
      (ts.isMethodDeclaration(code) ||
        ts.isFunctionDeclaration(code) ||
        ts.isArrowFunction(code) ||
        ts.isFunctionExpression(code))
    )
      methods.set(name, file.functionId(code, name));
  }
  return methods.size > 0 ? methods : undefined;
}

/** What a name stands for among a body's own functions and constants. Any other expression is itself. */
function declared(written: ts.Expression, statements: readonly ts.Statement[]): ts.Node {
  const node = unwrap(written);
  if (!ts.isIdentifier(node)) return node;
  for (const statement of statements) {
    if (ts.isFunctionDeclaration(statement) && statement.body && statement.name?.text === node.text)
      return statement;
    if (!ts.isVariableStatement(statement) || !(statement.declarationList.flags & ts.NodeFlags.Const))
      continue;
    const found = statement.declarationList.declarations.find(
      ({ name }) => ts.isIdentifier(name) && name.text === node.text,
    );
    if (found?.initializer) return unwrap(found.initializer);
  }
  return node;
}
