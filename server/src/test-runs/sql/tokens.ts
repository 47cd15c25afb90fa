import { SLOT } from './scan';

export interface Token {
  text: string;
  /** The text in lower case. */
  word: string;
  followsSpace: boolean;
  /** The position among the template's slots, for a slot. */
  slot?: number;
}

/** From the first token to the one after the last. */
export type Stretch = [start: number, end: number];

const NAME = '(?:"(?:[^"]|"")*"|`(?:[^`]|``)*`|[\\w$\\u0080-\\uffff]+)';
const TOKEN = new RegExp(`([ \\t-\\r]*)(${NAME}(?:\\.${NAME})*|->>?|#>>?|[<>=!@]+|::|[^ \\t-\\r])`, 'gy');
const LAST_NAME = new RegExp(`(?:^|\\.)(${NAME})$`);

/** A qualified name, such as `"a"."b"`, is one token. */
export function tokenize(template: string): Token[] {
  let slots = 0;
  return Array.from(template.matchAll(TOKEN), ([, space, text = '']) => ({
    text,
    word: text.toLowerCase(),
    followsSpace: space !== '',
    slot: text === SLOT ? slots++ : undefined,
  }));
}

/** A name without its qualifiers and quotes. */
export function bareName(qualified: string): string | undefined {
  return LAST_NAME.exec(qualified)?.[1]?.replace(/^["`]|["`]$/g, '');
}

/** The comma-separated items in the bracket at `open`. The last one ends at the closing bracket. */
export function itemsIn(tokens: Token[], open: number): Stretch[] {
  const items: Stretch[] = [];
  let [start, depth] = [open + 1, 0];
  for (let at = start; at < tokens.length; at++) {
    const text = tokens[at]?.text;
    if (text === '(' || text === '[') depth++;
    else if ((text === ')' || text === ']') && depth-- === 0) return [...items, [start, at]];
    else if (text === ',' && depth === 0) {
      items.push([start, at]);
      start = at + 1;
    }
  }
  return [...items, [start, tokens.length]];
}

/** The bracketed rows after the VALUES at `keyword`. */
export function rowsAfter(tokens: Token[], keyword: number): Stretch[] {
  const rows: Stretch[] = [];
  for (let open = keyword + 1; tokens[open]?.text === '(';) {
    const end = (itemsIn(tokens, open).at(-1)?.[1] ?? open) + 1;
    rows.push([open, end]);
    if (tokens[end]?.text !== ',') break;
    open = end + 1;
  }
  return rows;
}
