import type ts from 'typescript';
import type { Span } from '../../findings/finding';
import type { TextEdit } from '../../findings/fix';
import { unclear } from '../../orms/spelling';
import { parse } from '../../source/parse';
import { SourceText } from '../../source/source-text';
import { innermostAt } from './nodes';
import { styleOf, type Style } from './style';

export type Splice = Omit<TextEdit, 'file'>;

export interface Checkpoint {
  text: string;
  restore: () => void;
}

/**
 * A file that is being edited. Each edit is made to the text that the last one left, and so has a true
 * syntax tree to go by; a node is stale once an edit is made. The sum is kept as edits to the original.
 */
export class Draft {
  readonly file: string;
  readonly style: Style;
  #text: string;
  #tree?: ts.SourceFile;
  #edits: Splice[] = [];

  constructor(original: SourceText) {
    this.file = original.file;
    this.#text = original.text;
    this.style = styleOf(this.tree);
  }

  get text(): string {
    return this.#text;
  }

  get tree(): ts.SourceFile {
    return (this.#tree ??= parse(new SourceText(this.file, this.#text), true));
  }

  /** In order, and apart from each other. */
  get edits(): TextEdit[] {
    return this.#edits.map((edit) => ({ file: this.file, ...edit }));
  }

  /** Where a stretch of the original starts now. */
  startOf({ start }: Span): number {
    if (this.#edits.some((edit) => edit.start <= start && start < edit.end)) unclear('already rewritten');
    return start + growthOf(this.#edits.filter(({ end }) => end <= start));
  }

  /** Where a stretch of the original lies now, if no edit has touched it. */
  rangeOf(span: Span): { start: number; end: number } {
    if (this.#edits.some(({ start, end }) => start < span.end && span.start < end))
      unclear('already rewritten');
    const start = this.startOf(span);
    return { start, end: start + span.end - span.start };
  }

  /** The innermost node at the start of a stretch of the original. */
  nodeAt(span: Span): ts.Node {
    return innermostAt(this.tree, this.startOf(span));
  }

  insert(at: number, text: string): void {
    this.splice({ start: at, end: at, text });
  }

  replace(node: ts.Node, text: string): void {
    this.splice({ start: node.getStart(), end: node.end, text });
  }

  /** Makes several edits at once. Of two at one place, the first given comes first. */
  splice(...splices: Splice[]): void {
    for (const splice of splices.toSorted((a, b) => a.start - b.start).reverse()) this.#apply(splice);
  }

  checkpoint(): Checkpoint {
    const state = [this.#text, this.#tree, this.#edits] as const;
    return { text: this.#text, restore: () => void ([this.#text, this.#tree, this.#edits] = state) };
  }

  #apply({ start, end, text }: Splice): void {
    if (this.#text.slice(start, end) === text) return;
    const [before, touched, after]: [Splice[], Splice[], Splice[]] = [[], [], []];
    let [from, to, shift] = [start, end, 0];
    for (const edit of this.#edits) {
      const [nowStart, nowEnd] = [edit.start + shift, edit.start + shift + edit.text.length];
      const group = nowEnd < start ? before : nowStart > end ? after : touched;
      if (group === touched) [from, to] = [Math.min(from, nowStart), Math.max(to, nowEnd)];
      group.push(edit);
      shift += growthOf([edit]);
    }
    const merged = {
      start: from - growthOf(before),
      end: to - growthOf([...before, ...touched]),
      text: this.#text.slice(from, start) + text + this.#text.slice(end, to),
    };
    this.#edits = [...before, merged, ...after];
    this.#text = this.#text.slice(0, start) + text + this.#text.slice(end);
    this.#tree = undefined;
  }
}

function growthOf(edits: Splice[]): number {
  return edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
}

/** The text after edits that do not overlap. */
export function applyEdits(text: string, edits: Splice[]): string {
  return edits
    .toSorted((a, b) => a.start - b.start)
    .reduceRight((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}
