import ts from 'typescript';
import type { Span } from '../findings/finding';
import { parse } from '../source/parse';
import type { SourceText } from '../source/source-text';

export const DISABLE_MARK = 'ormlens-disable';

/** One rule of one comment. A comment that names no rule silences all of them. */
export interface Disable {
  rule?: string;
  span: Span;
  /** The line that it silences; absent for the whole file. */
  line?: number;
}

const COMMENT = /(?:\/\/|\/\*+)[ \t]*ormlens-disable(-next-line)?(?=\s|\*\/|$)((?:(?!\*\/|\s--)[^\r\n])*)/g;
const known = new WeakMap<SourceText, Disable[]>();

export function disablesIn(source: SourceText): Disable[] {
  const disables = known.get(source) ?? (source.text.includes(DISABLE_MARK) ? read(source) : []);
  known.set(source, disables);
  return disables;
}

function read(source: SourceText): Disable[] {
  const { file, text } = source;
  const isText = literalTest(source);
  return [...text.matchAll(COMMENT)].flatMap((comment): Disable[] => {
    const [whole, nextLine, list = ''] = comment;
    if (isText(comment.index)) return [];
    const end = comment.index + whole.length;
    const line = nextLine ? lineAfter(source, source.positionAt(comment.index).line) : undefined;
    const rules = [...list.matchAll(/[^\s,]+/g)].map(({ 0: rule, index }) => {
      const start = end - list.length + index;
      return { rule, line, span: { file, start, end: start + rule.length } };
    });
    return rules.length > 0 ? rules : [{ line, span: { file, start: comment.index, end } }];
  });
}

/** Disable comments, of this tool or another, may be stacked above one line. */
function lineAfter(source: SourceText, line: number): number {
  return /^\s*\/\/\s*(?:\w+-disable-next-line|@ts-(?:ignore|expect-error))/.test(source.line(line + 1))
    ? lineAfter(source, line + 1)
    : line + 1;
}

/** Tells the inside of strings, templates and JSX text from comments. */
function literalTest(source: SourceText): (offset: number) => boolean {
  let tree: ts.SourceFile;
  try {
    tree = parse(source);
  } catch {
    return () => false;
  }
  return (offset) => {
    let node: ts.Node = tree;
    for (let inner: ts.Node | undefined = tree; inner;) {
      node = inner;
      inner = ts.forEachChild(node, (child) =>
        child.pos <= offset && offset < child.end ? child : undefined,
      );
    }
    return (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) && node.getStart(tree) <= offset;
  };
}
