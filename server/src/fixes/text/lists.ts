import ts from 'typescript';
import type { Draft, Splice } from './draft';
import { endOfLineAfter, indentAt, removal, startsLine } from './lines';

// Lists with commas between their items: arguments, properties, elements, imported names.

type List = ts.NodeArray<ts.Node>;

/** Adds an item, on a line of its own where its neighbour has one, and keeps a trailing comma trailing. */
export function insertItem(draft: Draft, list: List, item: string, index = list.length): void {
  const { text, style } = draft;
  const neighbour = list[index] ?? list.at(-1);
  if (!neighbour) return insertFirst(draft, list, item);
  const start = neighbour.getStart();
  const gap = startsLine(text, start) ? style.lineEnd + indentAt(text, start) : undefined;
  const previous = list[index - 1];
  if (!previous || (!gap && index < list.length)) return draft.insert(start, `${item},${gap ?? ' '}`);
  if (!gap) return draft.insert(previous.end, `, ${item}`);
  const comma = commaAfter(list, index - 1);
  const end = comma === undefined ? previous.end : comma + 1;
  const at = endOfLineAfter(text, end) ?? end;
  if (comma !== undefined) return draft.insert(at, `${gap}${item},`);
  draft.splice({ start: end, end, text: ',' }, { start: at, end: at, text: gap + item });
}

function insertFirst(draft: Draft, { pos }: List, item: string): void {
  const padding = draft.text[pos - 1] === '{' ? draft.style.padding : '';
  const blank = /^\s*(?=[)\]}])/.exec(draft.text.slice(pos))?.[0] ?? '';
  draft.splice({ start: pos, end: pos + blank.length, text: padding + item + padding });
}

/** Takes an item out with its comma. Comments stay. */
export function removeItem(draft: Draft, list: List, item: ts.Node): void {
  const { text } = draft;
  const index = list.indexOf(item);
  const [start, comma, commaBefore] = [item.getStart(), commaAfter(list, index), commaAfter(list, index - 1)];
  const end = comma === undefined ? item.end : comma + 1;
  const blankAfter = /^\s*(?=[)\]}])/.exec(text.slice(end))?.[0];
  const isBare = text.slice(item.pos, start).trim() === '';
  const cut = (from: number, to: number): Splice => ({ start: from, end: to, text: '' });
  if (list.length === 1 && isBare && blankAfter !== undefined)
    return draft.splice(cut(list.pos, end + blankAfter.length));
  if (comma !== undefined || commaBefore === undefined) return draft.splice(removal(text, start, end));
  const ownsLine = startsLine(text, start) && endOfLineAfter(text, end) !== undefined;
  if (isBare && !ownsLine) draft.splice(cut(commaBefore, end));
  else draft.splice(cut(commaBefore, commaBefore + 1), removal(text, start, end));
}

function commaAfter(list: List, index: number): number | undefined {
  const next = list[index + 1];
  if (index < 0) return undefined;
  return next ? next.pos - 1 : list.hasTrailingComma ? list.end - 1 : undefined;
}

/** Adds calls to a chain after `link`, on lines of their own where the chain has a call on each. */
export function insertCalls(draft: Draft, link: ts.CallExpression, calls: string[]): void {
  const { text, style } = draft;
  const accesses = [link.parent, link.expression].filter(ts.isPropertyAccessExpression);
  const dot = accesses.map(({ name }) => name.pos - 1).find((at) => startsLine(text, at));
  const gap = dot === undefined ? '' : style.lineEnd + indentAt(text, dot);
  const at = dot === undefined ? link.end : (endOfLineAfter(text, link.end) ?? link.end);
  draft.insert(at, calls.map((call) => `${gap}.${call}`).join(''));
}
