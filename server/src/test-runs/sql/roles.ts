import { bareName, itemsIn, rowsAfter, type Stretch, type Token } from './tokens';

/** What a value does in a query, which tells a loop over entities from paging and batches. */
export type Role =
  /** Picks the rows. */
  | 'key'
  /** A limit, an offset or a cursor. */
  | 'page'
  /** An end of a range, in a query that does not page. */
  | 'bound'
  /** One of several in IN, ARRAY or VALUES. */
  | 'listed'
  /** The argument of ANY, or of a function that makes rows of it. */
  | 'array'
  /** One of several that the same column is compared with, in a query with OR. */
  | { alternativeFor: string };

const RANGE_OPERATORS = new Set(['<', '>', '<=', '>=', 'between']);
const PAGE_WORDS = new Set(['limit', 'offset', 'first', 'next']);
const ARITHMETIC = new Set(['+', '-', '*']);
const TAKES_ARRAY = /^(?:any|unnest|string_to_array|jsonb?_(?:to_recordset|array_elements(?:_text)?|each))$/;

/** The items of each list that holds values and has more than one item. */
export function findLists(tokens: Token[]): Stretch[][] {
  const hasValue = ([start, end]: Stretch): boolean =>
    tokens.slice(start, end).some(({ slot }) => slot !== undefined);
  return tokens
    .map(({ word }, at) => {
      if (word === 'values') return rowsAfter(tokens, at);
      const opens = (word === 'in' || word === 'array') && /^[([]$/.test(tokens[at + 1]?.text ?? '');
      return opens && !/^(?:select|with)$/.test(tokens[at + 2]?.word ?? '') ? itemsIn(tokens, at + 1) : [];
    })
    .filter((items) => items.length > 1 && items.some(hasValue));
}

/** A role for each slot, in order. */
export function findRoles(tokens: Token[], lists: Stretch[][]): Role[] {
  const listed = new Set(lists.flat().flatMap(([start, end]) => tokens.slice(start, end)));
  const uses = tokens.flatMap((token, at) => {
    if (token.slot === undefined) return [];
    return [listed.has(token) ? { operator: 'in', column: '' } : useOf(tokens, at)];
  });
  const has = (...words: string[]): boolean => tokens.some(({ word }) => words.includes(word));
  const [hasLimit, hasOr] = [has('limit', 'fetch', 'row_number'), has('or')];
  const cursors = new Set(
    uses
      .filter(
        ({ operator, column }) => RANGE_OPERATORS.has(operator) && (hasLimit || bareName(column) === 'id'),
      )
      .map(({ column }) => column),
  );
  return uses.map(({ operator, column }): Role => {
    if (operator === 'in' && column === '') return 'listed';
    if (TAKES_ARRAY.test(operator)) return 'array';
    // `? IS NULL` only makes the value optional. What it does is told where it is compared.
    if (PAGE_WORDS.has(operator) || operator === 'is null' || cursors.has(column)) return 'page';
    if (RANGE_OPERATORS.has(operator)) return 'bound';
    return hasOr && operator === '=' ? { alternativeFor: column } : 'key';
  });
}

/** The operator or keyword before a slot, and what stands before that. */
function useOf(tokens: Token[], slot: number): { operator: string; column: string } {
  const word = (at: number): string => tokens[at]?.word ?? '';
  const bounds = (at: number): boolean => RANGE_OPERATORS.has(word(at)) || PAGE_WORDS.has(word(at));
  // The earlier parts of `(a, b) > (?, ?::int)`, `LIMIT ?, ?`, `OFFSET (? - ?) * ?` and `at > date(?)`.
  const isPartOfValue = (at: number): boolean =>
    tokens[at]?.slot !== undefined ||
    ['(', ',', '::'].includes(word(at)) ||
    word(at - 1) === '::' ||
    ARITHMETIC.has(word(word(at) === ')' ? at + 1 : at)) ||
    (word(at + 1) === '(' && bounds(at - 1) && !TAKES_ARRAY.test(word(at)));
  let at = slot - 1;
  if (word(at) === 'and' && word(at - 2) === 'between') at -= 2;
  while (isPartOfValue(at)) at--;
  // The value comes first in `? < id` and `?::int IS NULL`.
  const next = slot + (word(slot + 1) === '::' ? 3 : 1);
  if (/^(?:where|and|or)$/.test(word(at))) {
    if (word(next) === 'is') return { operator: 'is null', column: '' };
    if (/^[<>]=?$/.test(word(next))) return { operator: word(next), column: word(next + 1) };
  }
  let column = at - 1;
  while (word(column) === ')') column--;
  return { operator: word(at), column: word(column) || word(at) };
}
