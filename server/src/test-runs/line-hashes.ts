import { createHash } from 'node:crypto';

/** A short hash per line, blind to indentation. Unlike the text, it holds none of the code's literals. */
export function hashLines(text: string): string[] {
  return text
    .split(/\r\n?|\n/)
    .map((line) => createHash('sha1').update(line.trim()).digest('base64').slice(0, 6));
}
