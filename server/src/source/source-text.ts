import type { Place, Span } from '../findings/finding';

const LINE_BREAK = /\r\n?|\n/g;

/** A file's text, without its byte-order mark. Lines end where editors end them. */
export class SourceText {
  #lineStarts?: number[];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  get lineStarts(): number[] {
    this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(LINE_BREAK), (end) => end.index + end[0].length),
    ];
    return this.#lineStarts;
  }

  /** The text of a line, counted from 1, without its line break. */
  line(line: number): string {
    const start = this.lineStarts[line - 1] ?? this.text.length;
    return this.text.slice(start, this.lineStarts[line]).replace(/\r?\n$|\r$/, '');
  }

  positionAt(offset: number): { line: number; column: number } {
    const starts = this.lineStarts;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  offsetAt(line: number, column: number): number {
    const start = this.lineStarts[line - 1] ?? this.text.length;
    return start + Math.min(column - 1, this.line(line).length);
  }

  placeOf(span: Span): Place {
    const end = this.positionAt(span.end);
    return { file: this.file, ...this.positionAt(span.start), endLine: end.line, endColumn: end.column };
  }
}
