import ts from 'typescript';
import type { Span } from '../findings/finding';
import { parse } from '../source/parse';
import type { SourceText } from '../source/source-text';

export const DISABLE_MARK = 'ormlens-disable';

/** One rule of one comment. A comment that names no rule silences all of them. */
export interface Disable {
  rule?: string;
  span: Span;
  /** The lines that it silences; absent for the whole file. */
  line?: number;
  lastLine?: number;
}

const COMMENT =
  /(?:\/\/+[ \t]*|\/\*[\s*]*)ormlens-disable(-next-line)?(?=\s|\*\/|$)((?:(?!\*\/|\s--)[^\r\n])*)/g;
const known = new WeakMap<SourceText, Disable[]>();

export function disablesIn(source: SourceText): Disable[] {
  const disables = known.get(source) ?? (source.text.includes(DISABLE_MARK) ? read(source) : []);
  known.set(source, disables);
  return disables;
}

/** Whether a line is a comment that speaks of the next, to this tool or another. Such lines may be stacked. */
export function isDirective(lineText: string): boolean {
  return /^\s*\/\/\s*(?:\w+-disable-next-line|(?:prettier|biome)-ignore|@ts-(?:ignore|expect-error))/.test(
    lineText,
  );
}

function read(source: SourceText): Disable[] {
  const { file, text } = source;
  const tree = treeOf(source);
  return [...text.matchAll(COMMENT)].flatMap((match): Disable[] => {
    const [whole, nextLine, list = ''] = match;
    const end = match.index + whole.length;
    const comment = tree ? commentsAround(tree, match.index).find(({ pos }) => pos === match.index) : { end };
    if (!comment) return [];
    const lines = nextLine ? linesAfter(source, tree, comment.end) : {};
    const rules = [...list.matchAll(/[^\s,]+/g)].map(({ 0: rule, index }) => {
      const start = end - list.length + index;
      return { rule, ...lines, span: { file, start, end: start + rule.length } };
    });
    return rules.length > 0 ? rules : [{ ...lines, span: { file, start: match.index, end } }];
  });
}

/** The next line, and the rest of a template or block comment that opens on it and can hold no comment. */
function linesAfter(
  source: SourceText,
  tree: ts.SourceFile | undefined,
  offset: number,
): Pick<Disable, 'line' | 'lastLine'> {
  let line = source.positionAt(offset).line + 1;
  while (isDirective(source.line(line))) line++;
  const lineEnd = source.offsetAt(line, Infinity);
  const end = tree && enclosingTextEnd(tree, lineEnd);
  return { line, lastLine: end === undefined ? line : source.positionAt(end).line };
}

/** Where the template or the block comment ends that is open at an offset. */
function enclosingTextEnd(tree: ts.SourceFile, offset: number): number | undefined {
  const template = nodesAt(tree, offset).find(
    (node) => ts.isTemplateLiteral(node) && node.getStart(tree) < offset,
  );
  return (template ?? commentsAround(tree, offset).find(({ pos, end }) => pos < offset && offset < end))?.end;
}

/** The comments between the two tokens around an offset. What lies in a string is none. */
function commentsAround(tree: ts.SourceFile, offset: number): ts.TextRange[] {
  const token = nodesAt(tree, offset).at(-1) ?? tree;
  if (ts.isJsxText(token)) return [];
  return [ts.getTrailingCommentRanges, ts.getLeadingCommentRanges].flatMap(
    (rangesAt) => rangesAt(tree.text, token.pos) ?? [],
  );
}

/** From the file down to the token that holds an offset, or follows it. */
function nodesAt(tree: ts.SourceFile, offset: number): ts.Node[] {
  const nodes: ts.Node[] = [];
  for (let node: ts.Node | undefined = tree; node;) {
    nodes.push(node);
    node = node.getChildren(tree).find((child) => !ts.isJSDoc(child) && offset < child.end);
  }
  return nodes;
}

/** Absent for code that is nested too deeply to parse, where every mark is taken at its word. */
function treeOf(source: SourceText): ts.SourceFile | undefined {
  try {
    return parse(source);
  } catch {
    return undefined;
  }
}
