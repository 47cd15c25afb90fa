// The catalog has an index's expressions and its condition only as SQL, in PostgreSQL's own spelling.
import type { TableIndex } from './catalog';
import type { IndexRow } from './catalog-queries';

const CALL = /(?:lower|upper|btrim|md5|COALESCE)\(|TRIM\(BOTH FROM /.source;
const NAME = /"((?:[^"]|"")+)"|([a-z_][\w$]*)/.source;
const CONSTANT = /(?:'(?:[^']|'')*'|\d+|true|false)(?:::[a-z ]+)?/.source;
/** A column's name, alone or within calls and casts that keep equal values equal. */
const ONE_COLUMN = new RegExp(`^((?:${CALL})*)(?:${NAME})(?:::text|, ${CONSTANT}|\\))*$`);

export function toIndex({ name, unique, primary, valid, keys: texts, condition }: IndexRow): TableIndex {
  const terms = condition?.split(' AND ') ?? [];
  const notNull = terms.map((term) => columnIn(/^(.*) IS NOT NULL$/s.exec(term)?.[1] ?? '').column);
  const keys = texts.map(columnIn).map(({ column, isExpression }) => ({
    column,
    isExpression,
    skipsNull: column !== undefined && notNull.includes(column),
  }));
  const partial = notNull.some((column) => !keys.some((key) => key.skipsNull && key.column === column));
  return { name, unique, primary, valid, partial, keys };
}

function columnIn(text: string): { column?: string; isExpression: boolean } {
  const [, calls, quoted, plain] = ONE_COLUMN.exec(text) ?? [];
  return { column: quoted?.replaceAll('""', '"') ?? plain, isExpression: calls !== '' };
}
