import ts from 'typescript';

/** The parts of a union other than null and undefined; for any other type, itself. */
export function alternativesOf(type: ts.TypeNode): ts.TypeNode[] {
  if (ts.isParenthesizedTypeNode(type)) return alternativesOf(type.type);
  if (ts.isUnionTypeNode(type)) return type.types.flatMap(alternativesOf);
  return isNullType(type) || type.kind === ts.SyntaxKind.UndefinedKeyword ? [] : [type];
}

export function isNullType(type: ts.TypeNode): boolean {
  return ts.isLiteralTypeNode(type) && type.literal.kind === ts.SyntaxKind.NullKeyword;
}

/** What a type such as `Promise<…>` holds, if it is one of `wrappers`. */
export function wrappedBy(type: ts.TypeNode, wrappers: string[]): ts.TypeNode | undefined {
  if (!ts.isTypeReferenceNode(type)) return undefined;
  const name = ts.isIdentifier(type.typeName) ? type.typeName : type.typeName.right;
  return wrappers.includes(name.text) ? type.typeArguments?.[0] : undefined;
}

/** What is left of a type without null, undefined, wrappers, brands and arrays. Absent where that is not one name. */
export function elementOf(written: ts.TypeNode, wrappers: string[]): ts.TypeNode | undefined {
  const [type, another] = alternativesOf(written);
  if (!type || another) return undefined;
  const inner = ts.isArrayTypeNode(type)
    ? type.elementType
    : ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword
      ? type.type
      : ts.isIntersectionTypeNode(type)
        ? type.types.find((part) => !/\b(?:Opt|Hidden)$/.test(part.getText()))
        : wrappedBy(type, [...wrappers, 'Array', 'ReadonlyArray']);
  if (inner) return elementOf(inner, wrappers);
  return ts.isToken(type) || (ts.isTypeReferenceNode(type) && !type.typeArguments) ? type : undefined;
}

/** The union that has `null` as one of its parts, however deep in `wrappers` it lies. */
export function unionWithNull(
  type: ts.TypeNode | undefined,
  wrappers: string[],
): ts.UnionTypeNode | undefined {
  if (!type || (ts.isUnionTypeNode(type) && type.types.some(isNullType))) return type;
  if (ts.isParenthesizedTypeNode(type)) return unionWithNull(type.type, wrappers);
  const parts =
    ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type) ? type.types : [wrappedBy(type, wrappers)];
  return parts.map((part) => unionWithNull(part, wrappers)).find(Boolean);
}
