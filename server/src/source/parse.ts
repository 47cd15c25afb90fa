import ts from 'typescript';
import { MAX_NESTING, nestsTooDeeply } from './nesting';
import type { SourceText } from './source-text';

const SPACE = 0x20;
const CAPITAL_A = 0x41;
const SMALL_Z = 0x7a;

/** Parses as far as the text allows. Throws a RangeError where it is nested past the limit, or the stack. */
export function parse({ file, text }: SourceText, withParents = false): ts.SourceFile {
  if (nestsTooDeeply(text)) throw new RangeError(`Brackets nest more than ${MAX_NESTING} deep.`);
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(file, text, options, withParents);
}

/** Where the parser met text that it did not expect. */
export function syntaxErrorsOf(tree: ts.SourceFile): number[] {
  // Not in the public types, which offer them only through a whole Program.
  const { parseDiagnostics } = tree as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };
  return parseDiagnostics.map(({ start }) => start);
}

/** Where a node's text starts. Most follow one space or none, which spares the scan past comments. */
export function startOf(node: ts.Node, tree: ts.SourceFile): number {
  const { pos, end } = node;
  const start = tree.text.charCodeAt(pos) === SPACE ? pos + 1 : pos;
  const first = tree.text.charCodeAt(start);
  return start < end && first >= CAPITAL_A && first <= SMALL_Z ? start : node.getStart(tree);
}
