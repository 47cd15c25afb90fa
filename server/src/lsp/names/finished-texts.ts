import ts from 'typescript';
import { syntaxErrorsOf } from '../../source/parse';
import { SourceText } from '../../source/source-text';
import { nodesAt, treeOf } from '../syntax';

const STAND_IN = 'ormlensStandIn';
const CLOSERS: Partial<Record<ts.SyntaxKind, string>> = {
  [ts.SyntaxKind.CallExpression]: ')',
  [ts.SyntaxKind.NewExpression]: ')',
  [ts.SyntaxKind.ParenthesizedExpression]: ')',
  [ts.SyntaxKind.ArrayLiteralExpression]: ']',
  [ts.SyntaxKind.ObjectLiteralExpression]: '}',
};

/**
 * The likeliest ways to finish code that is half typed at `start`, with a stand-in for the word there, so
 * that the readers can tell what is being named. None where no mapping or query can name anything.
 */
export function finishedTexts(
  { file, text }: SourceText,
  start: number,
  end: number,
  isBroken: boolean,
): string[] {
  const [before, after] = [text.slice(0, start) + STAND_IN, text.slice(end)];
  if (/@indexBy[ \t]+[\w.]*$/.test(text.slice(Math.max(0, start - 80), start))) return [before + after];
  const treeFor = (candidate: string): ts.SourceFile | undefined => treeOf(new SourceText(file, candidate));
  const tree = treeFor(before + after);
  const around = nodesAt(tree, start);
  const boundary = around.findIndex((node) => ts.isDecorator(node) || ts.isStatement(node));
  const [token, parent] = around;
  const isInDecorator = around.some(ts.isDecorator);
  if (!tree || !token || !parent || !mayNameProperty(token, parent, isInDecorator)) return [];
  const closers = around.slice(0, boundary).flatMap(({ kind }) => CLOSERS[kind] ?? []);
  if (closers.length === 0 || !(isInDecorator || isBroken)) return [];

  const quote = ts.isStringLiteralLike(token) ? tree.text.charAt(token.getStart(tree)) : '';
  const lineEnd = after.search(/[\r\n]|$/);
  const [restOfLine, below] = [after.slice(0, lineEnd), after.slice(lineEnd)];
  const endings = [...new Set(['', quote])].flatMap((closing) =>
    [...closers.keys(), closers.length].flatMap((count) => [
      closing + closers.slice(0, count).join('') + restOfLine,
      closing + restOfLine + closers.slice(closers.length - count).join(''),
    ]),
  );
  // A decorator may be typed before its property is.
  const properties = isInDecorator ? ['', ` ${STAND_IN}Property: unknown;`] : [''];
  return properties.flatMap((property) => {
    let best: { text: string; errors: number } | undefined;
    for (const ending of new Set(endings)) {
      const candidate = treeFor(before + ending + property + below);
      const errors = candidate ? syntaxErrorsOf(candidate).length : Infinity;
      if (candidate && errors < (best?.errors ?? Infinity)) best = { text: candidate.text, errors };
      if (errors === 0) break;
    }
    return best ? [best.text] : [];
  });
}

/** A string, an object's key, or in a decorator the end of a selector. */
function mayNameProperty(token: ts.Node, parent: ts.Node, isInDecorator: boolean): boolean {
  if (ts.isStringLiteralLike(token)) return true;
  if (ts.isPropertyAccessExpression(parent)) return isInDecorator && parent.name === token;
  return ts.isObjectLiteralElement(parent) && parent.name === token;
}
