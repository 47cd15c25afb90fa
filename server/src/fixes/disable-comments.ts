import ts from 'typescript';
import type { Span } from '../findings/finding';
import type { TextEdit } from '../findings/fix';
import { unclear } from '../orms/spelling';
import { parse } from '../source/parse';
import type { SourceText } from '../source/source-text';
import type { Draft } from './text/draft';
import { indentAt, lineEndAt, lineStartAt, removal } from './text/lines';
import { innermostAt } from './text/nodes';
import { lineEndOf } from './text/style';

/** Puts `words` in a comment above a line, in the form that a comment must have there. */
export function commentAbove(source: SourceText, line: number, words: string): TextEdit {
  const { file, text } = source;
  const start = source.offsetAt(line, 1);
  const node = innermostAt(parse(source, true), start);
  const comment = ts.isJsxText(node) ? inJsx(node, start, words) : `// ${words}`;
  return { file, start, end: start, text: indentAt(text, start) + comment + lineEndOf(text) };
}

/** No comment can stand in a string or in another comment, so for a line within one this is where that opens. */
export function openingLineOf(source: SourceText, line: number): number {
  const start = source.offsetAt(line, 1);
  const node = innermostAt(parse(source, true), start);
  const isString = ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);
  const opening =
    isString && node.getStart() < start
      ? ts.findAncestor(node, ts.isExpression)?.getStart()
      : commentsBefore(node, start).find(({ pos, end }) => pos < start && start < end)?.pos;
  return opening === undefined ? line : openingLineOf(source, source.positionAt(opening).line);
}

function commentsBefore(node: ts.Node, offset: number): ts.CommentRange[] {
  const { pos } = node.getChildren().find(({ end }) => offset < end) ?? node;
  const { text } = node.getSourceFile();
  if (ts.isJsxText(node)) return [];
  return [
    ...(ts.getTrailingCommentRanges(text, pos) ?? []),
    ...(ts.getLeadingCommentRanges(text, pos) ?? []),
  ];
}

/** A line break between two words reads as a space, which a comment between them would take away. */
function inJsx({ text, pos }: ts.JsxText, at: number, words: string): string {
  const joinsWords = text.slice(0, at - pos).trim() !== '' && text.slice(at - pos).trim() !== '';
  return `{${joinsWords ? "' ' " : ''}/* ${words} */}`;
}

/** Takes the rule at `span` out of its comment, and the comment with its last rule. */
export function removeDisable(draft: Draft, span: Span): void {
  const { text } = draft;
  const { start, end } = draft.rangeOf(span);
  const [before, after] = [
    text.slice(lineStartAt(text, start), start),
    text.slice(end, lineEndAt(text, end)),
  ];
  const toNextRule = /^[\s,]+(?=\w)/.exec(after)?.[0];
  if (toNextRule) return draft.splice({ start, end: end + toNextRule.length, text: '' });
  const opening = /(?:\/\/|\{?\/\*+)\s*ormlens-disable(?:-next-line)?\s+$/.exec(before)?.[0];
  if (!opening)
    return draft.splice({ start: start - (/[\s,]*$/.exec(before)?.[0].length ?? 0), end, text: '' });
  const closing = opening.startsWith('//')
    ? after
    : (opening.startsWith('{') ? /^.*?\*\/\}/ : /^.*?\*\//).exec(after)?.[0];
  draft.splice(removal(text, start - opening.length, end + (closing ?? unclear('a longer comment')).length));
}
