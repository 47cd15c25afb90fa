import ts from 'typescript';
import { indentAt, startsLine } from './lines';
import { descendantsOf, isIdentifierName } from './nodes';

/** How a file is written: in each respect, as most of it is. */
export interface Style {
  lineEnd: string;
  indent: string;
  quote: string;
  /** `;` or nothing. */
  semicolon: string;
  /** What stands just inside braces: a space or nothing. */
  padding: string;
  parenthesizesParameter: boolean;
}

export function styleOf(tree: ts.SourceFile): Style {
  const { text } = tree;
  const nodes = descendantsOf(tree);
  const strings = nodes.filter(ts.isStringLiteral).filter(({ parent }) => !ts.isJsxAttribute(parent));
  const statements = nodes.filter(
    (node) => ts.isImportDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isVariableStatement(node),
  );
  const braces = nodes
    .filter((node) => ts.isObjectLiteralExpression(node) || ts.isNamedImports(node))
    .map((node) => text.slice(node.getStart() + 1, node.getStart() + 2))
    .filter((next) => !/[\r\n}]/.test(next));
  const arrows = nodes
    .filter(ts.isArrowFunction)
    .filter(({ parameters }) => parameters.length === 1 && !parameters[0]?.type);
  const indents = nodes
    .filter((node) => ts.isClassElement(node) && startsLine(text, node.getStart()))
    .map((node) => indentAt(text, node.getStart()).slice(indentAt(text, node.parent.getStart()).length));
  return {
    lineEnd: lineEndOf(text),
    indent: commonest(indents) ?? '  ',
    quote: commonest(strings.map((node) => text.charAt(node.getStart()))) ?? "'",
    semicolon: commonest(statements.map(({ end }) => (text[end - 1] === ';' ? ';' : ''))) ?? ';',
    padding: commonest(braces.map((next) => (next === ' ' ? ' ' : ''))) ?? ' ',
    parenthesizesParameter:
      commonest(
        arrows.map(({ parameters }) => /^\s*\)/.test(text.slice(parameters.end, parameters.end + 2))),
      ) ?? true,
  };
}

export function lineEndOf(text: string): string {
  return commonest(text.match(/\r\n?|\n/g) ?? []) ?? '\n';
}

export function quoted(value: string, { quote }: Pick<Style, 'quote'>): string {
  return quote + escaped(value, quote) + quote;
}

/** As it must stand between those quotes. */
export function escaped(value: string, quote: string): string {
  return JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
}

export function asKey(name: string, style: Style): string {
  return isIdentifierName(name) ? name : quoted(name, style);
}

export function braced(items: string[], { padding }: Style): string {
  return items.length > 0 ? `{${padding}${items.join(', ')}${padding}}` : '{}';
}

/** Of equally common values, the first. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].toSorted((a, b) => b[1] - a[1])[0]?.[0];
}
