import pg from 'pg';
import { UserError } from '../findings/user-error';
import type { Address } from './address';

export type Query = <Row extends object>(sql: string, values?: unknown[]) => Promise<Row[]>;

/** The database refused a query, or did not answer it. `code` is its SQLSTATE, if it gave one. */
export class QueryError extends UserError {
  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

/** A query that waits for a lock makes others wait behind it. */
const LOCK_TIMEOUT = 5000;
/** How much longer than the server the client waits, for a server that has gone silent. */
const GRACE = 5000;

const CAUSES: Partial<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was reset',
  ENOTFOUND: 'the host was not found',
  EAI_AGAIN: 'the host was not found',
};

/** Does some work in one read-only transaction, which is never committed. */
export async function withSession<T>(address: Address, work: (query: Query) => Promise<T>): Promise<T> {
  const client = await connect(address);
  const query: Query = async <Row extends object>(sql: string, values?: unknown[]) => {
    try {
      return (await client.query<Row>(sql, values)).rows;
    } catch (error) {
      const code = error instanceof pg.DatabaseError ? error.code : undefined;
      throw new QueryError(`Cannot read ${address.label}: ${causeOf(error)}.`, code);
    }
  };
  try {
    await query('begin isolation level repeatable read read only');
    // Local settings pass through a connection pooler. Without row_security, a count fails rather than leaves out rows.
    await query(
      `select set_config('statement_timeout', $1, true), set_config('lock_timeout', $2, true),
        set_config('idle_in_transaction_session_timeout', '60s', true), set_config('row_security', 'off', true)`,
      [address.statementTimeout, LOCK_TIMEOUT],
    );
    return await work(query);
  } finally {
    await client.end();
  }
}

async function connect({ url, label, connectTimeout, statementTimeout }: Address): Promise<pg.Client> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({
      connectionString: url,
      fallback_application_name: 'ormlens',
      connectionTimeoutMillis: connectTimeout,
      query_timeout: statementTimeout + GRACE,
    });
    // A lost connection also fails the query at hand, or the next, which reports it.
    client.on('error', () => {});
    await client.connect();
    return client;
  } catch (error) {
    client?.connection.stream.destroy();
    throw new UserError(`Cannot connect to ${label}: ${causeOf(error)}.`);
  }
}

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (/password must be a/.test(message)) return 'the server asks for a password, and the URL has none';
  if (/timeout expired|read timeout/.test(message)) return 'the server did not answer before the timeout';
  if (/SELF_SIGNED|UNABLE_TO_(?:VERIFY|GET_ISSUER)/.test(code))
    return `${message}. Name the certificate's authority with ?sslrootcert=FILE in the URL`;
  return CAUSES[code] ?? (message.replace(/\.$/, '') || code);
}
