import { findLists, findRoles, type Role } from './roles';
import { SLOT } from './scan';
import { bareName, itemsIn, rowsAfter, tokenize, type Stretch, type Token } from './tokens';

/** `other` is housekeeping: transaction control, session settings, health checks and catalog reads. */
export type QueryKind = 'read' | 'write' | 'other';

/** What all queries that differ only in their values have in common. */
export interface Shape {
  /** With `?` for each value, and one item for each list. */
  sql: string;
  kind: QueryKind;
  /** The first table that it names. */
  table?: string;
  roles: Role[];
  /** How many lists of several items it spells out. */
  lists: number;
  /** For each row of an INSERT, the slot that holds each column's value. */
  insertedRows: () => Map<string, number>[];
}

const HOUSEKEEPING =
  /^(?:begin|start|commit|end|rollback|abort|savepoint|release|set|reset|show|pragma|use|discard)$/;
const WRITING_WORD =
  /^(?:insert|delete|merge|into|nextval|setval|set_config|pg_notify|pg_\w*advisory\w+|get_lock)$/;
/** In these, as in `IS DISTINCT FROM`, no table follows FROM. */
const TAKES_FROM = /^(?:extract|substring|trim|overlay)$/;
const PG_CATALOGS =
  'am attrdef attribute class collation constraint database depend description enum extension index indexes inherits ' +
  'locks matviews namespace proc range roles sequence sequences settings stat_\\w+ tables trigger type views';
const CATALOG = new RegExp(
  `^["\`]?(?:information_schema|pg_catalog|pg_(?:${PG_CATALOGS.replaceAll(' ', '|')})|sqlite_\\w+|current_schema|current_database)\\b`,
);

export function shapeOf(template: string): Shape {
  const tokens = tokenize(template);
  const lists = findLists(tokens);
  const source = sourceOf(tokens);
  const statements = statementsIn(tokens);
  const kinds = statements.map(kindOf);
  const kind = kinds.includes('write') ? 'write' : kinds.includes('read') ? 'read' : 'other';
  return {
    sql: print(tokens, lists, new Set(statements.flatMap(bareValuesIn))),
    kind,
    table: source && bareName(source.text),
    roles: kind === 'read' ? findRoles(tokens, lists) : [],
    lists: lists.length,
    insertedRows: () => insertedRows(tokenize(template)),
  };
}

function sourceOf(tokens: Token[]): Token | undefined {
  const word = (at: number): string => tokens[at]?.word ?? '';
  const calls: string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (word(at) === '(') calls.push(word(at - 1));
    else if (word(at) === ')') calls.pop();
    else if (/^(?:from|into|update)$/.test(word(at))) {
      const isOperator = word(at - 1) === 'distinct' || TAKES_FROM.test(calls.at(-1) ?? '');
      const source = tokens[at + (word(at + 1) === 'only' ? 2 : 1)];
      if (!isOperator && source && bareName(source.text)) return source;
    }
  }
  return undefined;
}

/** One text may hold several statements. */
function statementsIn(tokens: Token[]): Token[][] {
  const ends = [...tokens.flatMap(({ text }, at) => (text === ';' ? at : [])), tokens.length];
  return ends.map((end, at) => tokens.slice((ends[at - 1] ?? -1) + 1, end));
}

/** A setting's value needs no quotes, and some ORMs give each savepoint a new name. */
function bareValuesIn(statement: Token[]): Token[] {
  const isSetting = statement[0]?.word === 'set';
  const before = statement.findIndex(({ word }) => (isSetting ? /^(?:to|=)$/ : /^savepoint$/).test(word));
  return before < 0
    ? []
    : statement.slice(before + 1, isSetting ? undefined : before + 2).filter(({ text }) => bareName(text));
}

function kindOf(tokens: Token[]): QueryKind {
  const verb = tokens.find(({ text }) => text !== '(')?.word;
  if (verb === undefined || HOUSEKEEPING.test(verb)) return 'other';
  if (verb !== 'select' && verb !== 'with') return 'write';
  const writes = ({ word }: Token, at: number): boolean =>
    WRITING_WORD.test(word) || (word === 'update' && !/^(?:for|key)$/.test(tokens[at - 1]?.word ?? ''));
  if (tokens.some(writes)) return 'write';
  const source = sourceOf(tokens);
  if (source) return CATALOG.test(source.word) ? 'other' : 'read';
  const isPing = /^select \0( \+ \0)?( as \S+)?$/.test(tokens.map(({ word }) => word).join(' '));
  return isPing || tokens.every(({ slot }) => slot === undefined) ? 'other' : 'read';
}

function print(tokens: Token[], lists: Stretch[][], bareValues: Set<Token>): string {
  const hidden = new Set(lists.flatMap((items) => tokens.slice(items[0]?.[1], items.at(-1)?.[1])));
  return tokens
    .map((token, at) => {
      if (hidden.has(token)) return '';
      const isValue = token.text === SLOT || bareValues.has(token);
      return (token.followsSpace && at > 0 ? ' ' : '') + (isValue ? '?' : token.text);
    })
    .join('');
}

function insertedRows(tokens: Token[]): Map<string, number>[] {
  if (tokens[0]?.word !== 'insert') return [];
  const open = tokens.findIndex(({ text }) => text === '(');
  const columns = itemsIn(tokens, open).map(([start]) => bareName(tokens[start]?.text ?? '') ?? '');
  const keyword = tokens.findIndex(({ word }) => word === 'values');
  return rowsAfter(tokens, keyword).map(([row]) => {
    const cells = itemsIn(tokens, row).flatMap(([start], index) => {
      const slot = tokens[start]?.slot;
      return slot === undefined ? [] : [[columns[index] ?? '', slot] as const];
    });
    return new Map(cells);
  });
}
