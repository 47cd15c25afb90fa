import ts from 'typescript';
import type { SourceText } from './source-text';

/** Parses as far as the text allows. Throws a RangeError where it is nested too deeply for the stack. */
export function parse({ file, text }: SourceText, withParents = false): ts.SourceFile {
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
