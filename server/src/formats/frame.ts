import type picocolors from 'picocolors';
import type { Place } from '../findings/finding';
import { withoutControls } from './report';

export type Colors = ReturnType<typeof picocolors.createColors>;

export const LINE_WIDTH = 140;

/** A finding's line of code with carets under its token. Of a very long line, the part around the token. */
export function frame(
  text: string | undefined,
  { line, column, endLine, endColumn }: Place,
  colors: Colors,
  paint: (text: string) => string,
): string[] {
  if (!text?.trim()) return [];
  const indent = text.length - text.trimStart().length;
  const fits = text.length - indent <= LINE_WIDTH;
  const from = Math.max(Math.min(indent, column - 1), fits ? 0 : column - LINE_WIDTH / 2);
  const shown = withoutControls(text.slice(from, from + LINE_WIDTH));
  const before = shown.slice(0, column - 1 - from);
  const token = shown.slice(before.length, line === endLine ? endColumn - 1 - from : undefined);
  const gutter = `  ${line} │ `;
  const carets = ' '.repeat(widthOf(before)) + paint('^'.repeat(Math.max(1, widthOf(token))));
  return [colors.dim(gutter) + shown, colors.dim('│ '.padStart(gutter.length)) + carets];
}

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** In a terminal's cells. */
function widthOf(text: string): number {
  return [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ')].length;
}
