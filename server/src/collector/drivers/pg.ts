import { scan } from '../../test-runs/sql/scan';
import { StatementParser } from '../../test-runs/sql/statement';
import { bareName, itemsIn, tokenize } from '../../test-runs/sql/tokens';
import { wrap, type Class, type Method, type Patch } from '../patch';
import { keepBorrowersContext, keepContext, observe, type Observer, type Outcome } from './observer';

/** The JavaScript client and the native one each keep the texts of named statements. */
interface Client {
  constructor: { Query?: unknown };
  connection?: Partial<Record<'parsedStatements' | 'submittedNamedStatements', Record<string, string>>>;
  namedQueries?: Record<string, string>;
}

interface Config {
  name?: string;
  text?: string;
  values?: unknown[];
  callback?: Method;
  /** Cursors and streams drive the connection themselves. */
  submit?: unknown;
  cursor?: Config;
}

interface Result {
  rows?: unknown[];
  rowCount?: number | null;
}

type PgError = Partial<Record<'code' | 'table' | 'constraint' | 'detail' | 'messageDetail', string>>;

const UNIQUE_VIOLATION = '23505';
const parser = new StatementParser('postgres');

export function pgPatches(observer: Observer): Patch[] {
  const patchClient = (Client: Class): void =>
    wrap(Client.prototype, 'query', (query) => observed(observer, query));
  const patchPool = (Pool: Class): void => {
    observer.markEntries?.(Pool.prototype, ['query']);
    keepBorrowersContext(observer, Pool.prototype, 'connect');
  };
  return [
    { file: 'pg/lib/client.js', apply: patchClient },
    { file: 'pg/lib/native/client.js', apply: patchClient },
    { file: 'pg-pool/index.js', apply: patchPool },
  ];
}

function observed(observer: Observer, query: Method): Method {
  return function wrapper(this: Client, ...args: unknown[]): unknown {
    if (!args[0]) return query.apply(this, args);
    const config = typeof args[0] === 'string' ? { text: args[0] } : (args[0] as Config);
    const finish = observe(observer, wrapper, () => {
      const { name = '', text, values } = config.cursor ?? config;
      return {
        connection: this,
        statement: parser.parse(text || preparedText(this, name)),
        parameters: Array.isArray(args[1]) ? args[1] : (values ?? []),
      };
    });
    const settle = (error: PgError | null, result?: Result): void =>
      finish(() => (error ? failure(error) : success(result)));
    const position = args.findLastIndex((argument) => typeof argument === 'function');
    if (position > 0) args[position] = keepContext(observer, args[position] as Method, settle);
    if (typeof config.submit === 'function') {
      // Only pg's own Query is sure to call back, and only if it has no callback already.
      if (position < 0 || config.callback || config.constructor !== this.constructor.Query) settle(null);
      return query.apply(this, args);
    }

    if (position < 0 && typeof config.callback === 'function')
      args[0] = Object.create(config, {
        callback: { value: keepContext(observer, config.callback, settle) },
      });
    const promise = query.apply(this, args) as Promise<Result> | undefined;
    // The caller gets the derived promise, so a rejection that it ignores is still unhandled.
    return promise?.then(
      (result) => {
        settle(null, result);
        return result;
      },
      (error: PgError) => {
        settle(error);
        throw error as Error;
      },
    );
  };
}

/** Once a statement has a name, its text may be left out. */
function preparedText({ connection, namedQueries }: Client, name: string): string {
  return (
    (connection?.parsedStatements ?? namedQueries)?.[name] ??
    connection?.submittedNamedStatements?.[name] ??
    ''
  );
}

/** Of several statements, those such as COMMIT have no count. */
function success(results: Result | Result[] | undefined): Outcome {
  const result = Array.isArray(results)
    ? results.findLast(({ rowCount }) => typeof rowCount === 'number')
    : results;
  return { rows: result?.rows, count: result?.rowCount ?? undefined };
}

function failure({ code, table, constraint, detail, messageDetail }: PgError): Outcome {
  if (code !== UNIQUE_VIOLATION) return { failed: true };
  // The native client keeps libpq's name for the detail.
  return {
    failed: true,
    violation: { table, constraint, columns: columnsIn(detail ?? messageDetail ?? '') },
  };
}

/** Reads "Key (a, lower(b::text))=(1, x) already exists", in the server's language. Keywords are in capitals. */
function columnsIn(detail: string): string[] {
  const { template } = scan(/\(.*?\)(?==\()/s.exec(detail)?.[0] ?? '', 'postgres');
  const tokens = tokenize(template.replace(/::[a-z_][a-z\d_ ]*/g, ' '));
  return itemsIn(tokens, 0).flatMap(([start, end]) => {
    const item = tokens.slice(start, end);
    const name = item.find(
      ({ text }, at) =>
        bareName(text) && !/^[A-Z]+$/.test(text) && !/^(?:\(|FROM)$/.test(item[at + 1]?.text ?? ''),
    );
    return name ? (bareName(name.text) ?? []) : [];
  });
}
