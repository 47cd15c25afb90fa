import type { Finding } from '../findings/finding';
import type { SourceText } from '../source/source-text';

/** What a command found, ready to be printed. */
export interface Report {
  findings: Finding[];
  summary: Record<string, number>;
  /** The folder that paths are shown relative to. */
  folder: string;
  text: (file: string) => SourceText | undefined;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** Keeps the user's text from acting on a terminal, or from starting a line of its own. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    /[\t\r\n]/.test(character) ? ' ' : '\uFFFD',
  );
}
