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

const COMMENT =
  /(?:\/\/+[ \t]*|\/\*[\s*]*)ormlens-disable(-next-line)?(?=\s|\*\/|$)((?:(?!\*\/|\s--)[^\r\n])*)/g;
const known = new WeakMap<SourceText, Disable[]>();

export function disablesIn(source: SourceText): Disable[] {
  const disables = known.get(source) ?? (source.text.includes(DISABLE_MARK) ? read(source) : []);
  known.set(source, disables);
  return disables;
}

function read(source: SourceText): Disable[] {
  const { file, text } = source;
  const commentAt = commentFinder(source);
  return [...text.matchAll(COMMENT)].flatMap((comment): Disable[] => {
    const [whole, nextLine, list = ''] = comment;
    const range = commentAt(comment.index);
    if (!range) return [];
    const end = comment.index + whole.length;
    const line = nextLine ? lineAfter(source, source.positionAt(range.end).line) : undefined;
    const rules = [...list.matchAll(/[^\s,]+/g)].map(({ 0: rule, index }) => {
      const start = end - list.length + index;
      return { rule, line, span: { file, start, end: start + rule.length } };
    });
    return rules.length > 0 ? rules : [{ line, span: { file, start: comment.index, end } }];
  });
}

/** Disable comments, of this tool or another, may be stacked above one line. */
function lineAfter(source: SourceText, line: number): number {
  return /^\s*\/\/\s*(?:\w+-disable-next-line|(?:prettier|biome)-ignore|@ts-(?:ignore|expect-error))/.test(
    source.line(line + 1),
  )
    ? lineAfter(source, line + 1)
    : line + 1;
}

/** Finds the comment that starts at an offset. What lies in a string or in another comment is none. */
function commentFinder(source: SourceText): (offset: number) => ts.TextRange | undefined {
  let tree: ts.SourceFile;
  try {
    tree = parse(source);
  } catch {
    // Too deeply nested to parse, so every mark is taken at its word.
    return (offset) => ({ pos: offset, end: offset });
  }
  return (offset) => {
    let token: ts.Node = tree;
    for (let inner: ts.Node | undefined = tree; inner;) {
      token = inner;
      inner = token.getChildren(tree).find((child) => !ts.isJSDoc(child) && offset < child.end);
    }
    if (ts.isJsxText(token)) return undefined;
    return [ts.getTrailingCommentRanges, ts.getLeadingCommentRanges]
      .flatMap((rangesAt) => rangesAt(source.text, token.pos) ?? [])
      .find(({ pos }) => pos === offset);
  };
}
