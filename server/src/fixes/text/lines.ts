import type { Splice } from './draft';

export function lineStartAt(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isBreak(text[start - 1])) start--;
  return start;
}

/** Before the line break. */
export function lineEndAt(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isBreak(text[end])) end++;
  return end;
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), lineEndAt(text, offset)))?.[0] ?? '';
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStartAt(text, offset), offset).trim() === '';
}

/** The end of the line, if nothing but comments that end on it follow `offset`. */
export function endOfLineAfter(text: string, offset: number): number | undefined {
  const end = lineEndAt(text, offset);
  return /^\s*(?:\/\*(?:(?!\*\/).)*\*\/\s*)*(?:\/\/.*)?$/.test(text.slice(offset, end)) ? end : undefined;
}

/** Takes a stretch out, with its lines if it has them to itself, else with the space on one side. */
export function removal(text: string, start: number, end: number): Splice {
  const [lineStart, lineEnd] = [lineStartAt(text, start), lineEndAt(text, end)];
  const rest = text.slice(end, lineEnd);
  if (rest.trim() !== '') return { start, end: lineEnd - rest.trimStart().length, text: '' };
  const kept = text.slice(lineStart, start).trimEnd();
  if (kept !== '') return { start: lineStart + kept.length, end: lineEnd, text: '' };
  return {
    start: lineStart,
    end: lineEnd + (text.startsWith('\r\n', lineEnd) ? 2 : Math.min(1, text.length - lineEnd)),
    text: '',
  };
}

function isBreak(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}
