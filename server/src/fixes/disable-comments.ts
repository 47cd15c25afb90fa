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

/** Another tool's comment, which must stay directly above its line. */
const DIRECTIVE = /^\s*\/\/\s*(?:\w+-disable-next-line|@ts-(?:ignore|expect-error))/;

/** Puts `words` in a comment above a line, in the form that a comment must have there. */
export function commentAbove(source: SourceText, line: number, words: string): TextEdit {
  const { file, text } = source;
  if (line > 1 && DIRECTIVE.test(source.line(line - 1))) return commentAbove(source, line - 1, words);
  const start = source.offsetAt(line, 1);
  const indent = indentAt(text, start);
  const node = innermostAt(parse(source, true), start);
  const isInString =
    (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) && node.getStart() < start;
  // No comment can stand in a string, so it goes above the line on which that opens.
  if (isInString) {
    const literal = ts.findAncestor(node, ts.isExpression) ?? node;
    return commentAbove(source, source.positionAt(literal.getStart()).line, words);
  }
  const comment = ts.isJsxText(node)
    ? inJsx(node, start, words)
    : `${text[start + indent.length] === '*' && start + indent.length < node.getStart() ? '* ' : ''}// ${words}`;
  return { file, start, end: start, text: indent + comment + lineEndOf(text) };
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
