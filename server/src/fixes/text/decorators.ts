import type ts from 'typescript';
import type { Draft } from './draft';
import { endOfLineAfter, indentAt, startsLine } from './lines';

/** Beside another decorator, on a line of its own if that has one. */
export function addDecorator(
  draft: Draft,
  beside: ts.Decorator,
  decorator: string,
  place: 'above' | 'below',
): void {
  const { text, style } = draft;
  const start = beside.getStart();
  const lineEnd = startsLine(text, start) ? endOfLineAfter(text, beside.end) : undefined;
  const gap = lineEnd === undefined ? ' ' : style.lineEnd + indentAt(text, start);
  if (place === 'above') draft.insert(start, decorator + gap);
  else draft.insert(lineEnd ?? beside.end, gap + decorator);
}
