import ts from 'typescript';
import type { Expression, Scope, TypeDeclaration, TypeExpression, TypeMembers } from '../facts';
import { unwrap, type Extraction } from './extraction';

const { SyntaxKind } = ts;

// A literal stands for its primitive, as a type and as an initialiser.
const KEYWORDS = new Map<ts.SyntaxKind, Extract<TypeExpression, { kind: 'keyword' }>['name']>([
  [SyntaxKind.StringKeyword, 'string'],
  [SyntaxKind.StringLiteral, 'string'],
  [SyntaxKind.NoSubstitutionTemplateLiteral, 'string'],
  [SyntaxKind.TemplateLiteralType, 'string'],
  [SyntaxKind.NumberKeyword, 'number'],
  [SyntaxKind.NumericLiteral, 'number'],
  [SyntaxKind.BigIntKeyword, 'bigint'],
  [SyntaxKind.BigIntLiteral, 'bigint'],
  [SyntaxKind.BooleanKeyword, 'boolean'],
  [SyntaxKind.TrueKeyword, 'boolean'],
  [SyntaxKind.FalseKeyword, 'boolean'],
  [SyntaxKind.NullKeyword, 'null'],
  [SyntaxKind.UndefinedKeyword, 'undefined'],
  [SyntaxKind.AnyKeyword, 'any'],
  [SyntaxKind.UnknownKeyword, 'any'],
  [SyntaxKind.ObjectKeyword, 'object'],
]);

type Spans = Pick<Extraction, 'span'>;

export function readType(node: ts.TypeNode, scope: Scope, file: Spans): TypeExpression {
  const span = file.span(node);
  const read = (child: ts.TypeNode): TypeExpression => readType(child, scope, file);
  const name = KEYWORDS.get(ts.isLiteralTypeNode(node) ? node.literal.kind : node.kind);
  if (name) return { kind: 'keyword', span, name };
  if (ts.isTypeReferenceNode(node)) {
    const args = node.typeArguments?.map(read) ?? [];
    return { kind: 'reference', span, name: readTypeName(node.typeName, scope, file), args };
  }
  if (ts.isImportTypeNode(node)) {
    const name = readImportedName(node, file);
    if (name) return { kind: 'reference', span, name, args: node.typeArguments?.map(read) ?? [] };
  }
  if (ts.isTypeLiteralNode(node))
    return { kind: 'keyword', span, name: 'object', members: readMembers(node.members, scope, file) };
  if (ts.isTypeQueryNode(node))
    return { kind: 'typeof', span, name: readTypeName(node.exprName, scope, file) };
  if (ts.isArrayTypeNode(node)) return { kind: 'array', span, element: read(node.elementType) };
  if (ts.isUnionTypeNode(node)) return { kind: 'union', span, parts: node.types.map(read) };
  if (ts.isIntersectionTypeNode(node)) return { kind: 'intersection', span, parts: node.types.map(read) };
  const isReadonly = ts.isTypeOperatorNode(node) && node.operator === SyntaxKind.ReadonlyKeyword;
  if (isReadonly || ts.isParenthesizedTypeNode(node)) return { ...read(node.type), span };
  return { kind: 'unknown', span };
}

export function readInterface(node: ts.InterfaceDeclaration, scope: Scope, file: Spans): TypeDeclaration {
  const bases = readHeritage(node, SyntaxKind.ExtendsKeyword, scope, file);
  return { kind: 'interface', name: node.name.text, members: readMembers(node.members, scope, file), bases };
}

/** The types after `extends` or `implements`. */
export function readHeritage(
  { heritageClauses }: ts.InterfaceDeclaration | ts.ClassLikeDeclaration,
  keyword: ts.SyntaxKind,
  scope: Scope,
  file: Spans,
): TypeExpression[] {
  const types = heritageClauses?.find(({ token }) => token === keyword)?.types ?? [];
  return types.map(({ expression, typeArguments }): TypeExpression => {
    const span = file.span(expression);
    if (!ts.isIdentifier(expression)) return { kind: 'unknown', span };
    const args = typeArguments?.map((argument) => readType(argument, scope, file)) ?? [];
    return { kind: 'reference', span, name: readTypeName(expression, scope, file), args };
  });
}

function readMembers(nodes: readonly ts.TypeElement[], scope: Scope, file: Spans): TypeMembers {
  const members = new Map<string, TypeExpression>();
  for (const node of nodes) {
    if (ts.isIndexSignatureDeclaration(node)) members.set('[]', readType(node.type, scope, file));
    if (
      ts.isPropertySignature(node) &&
      ts.isIdentifier(node.name) &&
      node.type &&
      !KEYWORDS.has(node.type.kind)
    )
      members.set(node.name.text, readType(node.type, scope, file));
  }
  return members;
}

/** The type that an initialiser shows without any inference: a literal's, or that of `new X<Y>()`. */
export function inferType(
  written: ts.Expression,
  scope: Scope,
  file: Extraction,
): TypeExpression | undefined {
  if (ts.isAssertionExpression(written) && !ts.isConstTypeReference(written.type)) {
    return readType(written.type, scope, file);
  }
  const node = unwrap(written);
  const span = file.span(node);
  const name = KEYWORDS.get(node.kind);
  if (name && name !== 'null') return { kind: 'keyword', span, name };
  if (!ts.isNewExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const args = node.typeArguments?.map((argument) => readType(argument, scope, file)) ?? [];
  return { kind: 'reference', span, name: readTypeName(node.expression, scope, file), args };
}

function readTypeName(node: ts.EntityName, scope: Scope, file: Spans): Expression {
  if (ts.isIdentifier(node)) return { kind: 'name', span: file.span(node), name: node.text, scope };
  const object = readTypeName(node.left, scope, file);
  return { kind: 'member', span: file.span(node.right), object, name: node.right.text };
}

/** `import('./depot').Depot` is the name `Depot` in a scope that imports it. */
function readImportedName(
  { argument, qualifier, isTypeOf }: ts.ImportTypeNode,
  file: Spans,
): Expression | undefined {
  if (isTypeOf || !qualifier || !ts.isIdentifier(qualifier)) return undefined;
  if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal)) return undefined;
  const [name, span] = [qualifier.text, file.span(qualifier)];
  const values: Scope['values'] = new Map([
    [name, { kind: 'import', module: argument.literal.text, name, span }],
  ]);
  return { kind: 'name', span, name, scope: { values } };
}

export function declareType(scope: Scope, name: string, declaration: TypeDeclaration): void {
  (scope.types ??= new Map()).set(name, declaration);
}

export function declareTypeParameters(
  node: { typeParameters?: readonly ts.TypeParameterDeclaration[] },
  scope: Scope,
): TypeDeclaration[] {
  return (node.typeParameters ?? []).map(({ name }) => {
    const declaration: TypeDeclaration = { kind: 'type-parameter' };
    declareType(scope, name.text, declaration);
    return declaration;
  });
}
