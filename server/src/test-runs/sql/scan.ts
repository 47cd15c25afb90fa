export type Dialect = 'postgres' | 'mysql' | 'sqlite';

/** Stands in a template where a value or a placeholder was. No database accepts it in SQL. */
export const SLOT = '\0';

/** A literal as it was written, or a parameter by its position or name. */
export type Slot = string | { parameter: number | string };

export interface Scanned {
  /** The SQL without its comments, and with `SLOT` for each value. */
  template: string;
  slots: Slot[];
}

const NUMBER = /0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?/iy;
const DOLLAR_TAG = /\$(?:[a-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/iy;
const STRING_PREFIX = /^(?:[ebxn]|_[a-z\d]+)$/i;
const BEFORE_A_SIGN = /[=<>(,[]\s*$/;

/**
 * Takes the values out of SQL. It runs for every query of an ORM that inlines them, hence the plain loop.
 * A quote or comment that never ends takes the rest of the text with it, so that no value is left behind.
 */
export function scan(text: string, dialect: Dialect): Scanned {
  const sql = text.includes(SLOT) ? text.replaceAll(SLOT, ' ') : text;
  const isMysql = dialect === 'mysql';
  const slots: Slot[] = [];
  let [template, copied, at, parameters] = ['', 0, 0, 0];
  const replace = (start: number, end: number, mark: string): void => {
    template += sql.slice(copied, start) + mark;
    at = copied = end;
  };
  const take = (start: number, end: number, slot: Slot = sql.slice(start, end)): void => {
    slots.push(slot);
    replace(start, end, SLOT);
  };

  while (at < sql.length) {
    const [char, next] = [sql[at], sql[at + 1]];
    if (char === ' ') at++;
    else if (char === "'" || (char === '"' && isMysql)) take(at, quoteEnd(sql, at, isMysql));
    else if (char === '"' || (char === '`' && dialect !== 'postgres')) at = quoteEnd(sql, at, false);
    else if (isDigit(sql, at) || (char === '.' && isDigit(sql, at + 1))) {
      const isNegative = sql[at - 1] === '-' && BEFORE_A_SIGN.test(sql.slice(Math.max(0, at - 9), at - 1));
      take(isNegative ? at - 1 : at, matchEnd(NUMBER, sql, at));
    } else if (char === '$' && dialect === 'postgres') {
      const tagEnd = matchEnd(DOLLAR_TAG, sql, at);
      if (tagEnd > at) take(at, after(sql, sql.slice(at, tagEnd), tagEnd));
      else take(at, wordEnd(sql, at + 1), { parameter: parseInt(sql.slice(at + 1, at + 7)) - 1 });
    } else if (char === '?' && dialect !== 'postgres') {
      take(at, isDigit(sql, at + 1) ? wordEnd(sql, at + 1) : at + 1, { parameter: parameters++ });
    } else if (dialect === 'sqlite' && (char === ':' || char === '@' || char === '$')) {
      const end = wordEnd(sql, at + 1);
      take(at, end, { parameter: sql.slice(at + 1, end) });
    } else if (isWordPart(sql.charCodeAt(at))) {
      const end = wordEnd(sql, at);
      if (sql[end] === "'" && STRING_PREFIX.test(sql.slice(at, end)))
        take(at, quoteEnd(sql, end, isMysql || char === 'e' || char === 'E'));
      else if (isBoolean(sql, at, end)) take(at, end);
      else at = end;
    } else if (char === '/' && next === '*') replace(at, commentEnd(sql, at, dialect === 'postgres'), ' ');
    else if (char === '-' && next === '-' && !(isMysql && /\S/.test(sql[at + 2] ?? '')))
      replace(at, after(sql, '\n', at), ' ');
    else if (char === '#' && isMysql) replace(at, after(sql, '\n', at), ' ');
    else if (char === '[' && dialect === 'sqlite') at = after(sql, ']', at);
    else at++;
  }
  return { template: template + sql.slice(copied), slots };
}

function isDigit(sql: string, at: number): boolean {
  const code = sql.charCodeAt(at);
  return code >= 48 && code <= 57;
}

function isWordPart(code: number): boolean {
  const letter = code | 32;
  return (
    (letter >= 97 && letter <= 122) || (code >= 48 && code <= 57) || code === 95 || code === 36 || code > 127
  );
}

function wordEnd(sql: string, from: number): number {
  let at = from;
  while (isWordPart(sql.charCodeAt(at))) at++;
  return at;
}

function isBoolean(sql: string, start: number, end: number): boolean {
  if (end - start < 4 || end - start > 5 || !/^(?:true|false)$/i.test(sql.slice(start, end))) return false;
  return !/\bis\s+(?:not\s+)?$/i.test(sql.slice(Math.max(0, start - 12), start));
}

function matchEnd(sticky: RegExp, sql: string, at: number): number {
  sticky.lastIndex = at;
  return sticky.test(sql) ? sticky.lastIndex : at;
}

function after(sql: string, ending: string, from: number): number {
  const found = sql.indexOf(ending, from);
  return found < 0 ? sql.length : found + ending.length;
}

function quoteEnd(sql: string, start: number, hasEscapes: boolean): number {
  const quote = sql[start];
  for (let at = start + 1; at < sql.length; at++) {
    if (hasEscapes && sql[at] === '\\') at++;
    else if (sql[at] === quote && sql[++at] !== quote) return isMisread(sql, at) ? sql.length : at;
  }
  return sql.length;
}

/** A word that touches a string, as in `'O'Brien'`, is likely the rest of a value that was not escaped. */
function isMisread(sql: string, end: number): boolean {
  return sql[end - 1] === "'" && isWordPart(sql.charCodeAt(end));
}

function commentEnd(sql: string, start: number, nests: boolean): number {
  for (let at = start + 2, depth = 1; at < sql.length; at++) {
    const step = sql.startsWith('*/', at) ? -1 : nests && sql.startsWith('/*', at) ? 1 : 0;
    if (step !== 0) at++;
    if ((depth += step) === 0) return at + 1;
  }
  return sql.length;
}
