import { UserError } from '../findings/user-error';

export interface Address {
  /** Names its host, port and database, so that no environment variable or default can. */
  url: string;
  /** For messages; it has no password. */
  label: string;
  /** Stands in for the search path. */
  schema?: string;
  /** In milliseconds. */
  connectTimeout: number;
  statementTimeout: number;
}

const EXAMPLE = 'postgres://USER:PASSWORD@HOST:5432/DATABASE';
/** pg does not decode `$ & + , / : ; = @` in a database's name, but takes them as they are. */
const LEFT_ENCODED = /%(?:2[46bcf]|3[abd]|40)/gi;
const STRAY_PERCENT = /%(?![\da-f]{2})/i;

/** No error quotes the text: where it does not parse, any part of it may be the password. */
export function parseAddress(text: string): Address {
  const url = parseUrl(withPercentsEncoded(text.trim()));
  const parameters = url.searchParams;
  const last = (name: string): string | undefined => parameters.getAll(name).at(-1) || undefined;
  const take = (name: string): string | undefined => {
    const value = last(name);
    parameters.delete(name);
    return value;
  };
  const host = last('host') ?? url.hostname;
  if (!host) throw new UserError(`The database URL names no host. Write it as ${EXAMPLE}.`);
  const port = positive('port', last('port') ?? (url.port || '5432'));
  parameters.set('port', String(port));
  const database = url.pathname.slice(1) || (last('user') ?? url.username);
  if (!database) throw new UserError(`The database URL names no database. Write it as ${EXAMPLE}.`);
  url.pathname = `/${database.replace(LEFT_ENCODED, decodeURIComponent)}`;
  const ssl = take('ssl');
  if (ssl !== undefined && !['sslmode', 'sslrootcert', 'sslcert', 'sslkey'].some(last))
    parameters.set('ssl', sslSwitch(ssl));
  // pg takes these to mean verify-full, and says so at length.
  if (/^(?:prefer|require|verify-ca)$/.test(last('sslmode') ?? '') && last('uselibpqcompat') !== 'true')
    parameters.set('sslmode', 'verify-full');
  return {
    schema: take('schema'),
    connectTimeout: 1000 * positive('connect_timeout', take('connect_timeout') ?? '10'),
    statementTimeout: positive('statement_timeout', take('statement_timeout') ?? '30000'),
    label: `${host}:${port}/${database}`,
    url: url.href,
  };
}

/** Given one stray `%`, pg decodes only escapes of two digits, which would spoil those that `URL` adds. */
function withPercentsEncoded(text: string): string {
  return STRAY_PERCENT.test(text) ? text.replace(/%(?!\d\d)/g, '%25') : text;
}

/** pg takes any other word, `false` too, for the options of TLS, and throws where nobody can catch it. */
function sslSwitch(text: string): string {
  if (text === 'false') return '0';
  if (/^(?:true|1|0|no-verify)$/.test(text)) return text;
  throw new UserError("The database URL's ssl must be true, false or no-verify. Name a mode with sslmode.");
}

function parseUrl(text: string): URL {
  if (!/^postgres(?:ql)?:\/\//i.test(text))
    throw new UserError(`The database URL is not one of PostgreSQL. Write it as ${EXAMPLE}.`);
  // The URL standard has no user without a host, which is how a socket's address is written.
  const standard = /[?&]host=[^&]/.test(text) ? text.replace(/^([^/]+\/\/[^/]*@)\//, '$1socket/') : text;
  const url = URL.canParse(standard) ? new URL(standard) : undefined;
  if (url && !hasSplitPassword(url)) return url;
  throw new UserError(
    `The database URL cannot be read. Write it as ${EXAMPLE}, with any / ? # @ in a name or password percent-encoded.`,
  );
}

/** After an unescaped `/`, `?` or `#`, the start of a password would be taken for the host or the port. */
function hasSplitPassword({ pathname, search, searchParams, hash }: URL): boolean {
  return [pathname || search, hash, ...searchParams.keys()].some((part) => part.includes('@'));
}

function positive(name: string, text: string): number {
  if (/^[1-9]\d{0,6}$/.test(text)) return Number(text);
  throw new UserError(`The database URL's ${name} must be a whole number from 1 to 9999999.`);
}
