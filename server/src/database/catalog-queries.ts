// The five queries that read a catalog of any size, each with the row that it gives. Every role may
// read pg_catalog, whereas information_schema hides what the role has no right to.

export interface SettingsRow {
  /** Such as 170004. */
  version: number;
  database: string;
  searchPath: string[];
  nameLimit: number;
}

/** Not `current_schemas`, which leaves out those that the role may not use. */
export const SETTINGS = `
  select current_setting('server_version_num')::int as version, current_database()::text as database,
    current_setting('max_identifier_length')::int as "nameLimit",
    array(select nspname::text
      from regexp_matches(current_setting('search_path'), '"((?:[^"]|"")*)"|([^,[:space:]]+)', 'g')
        with ordinality as item (parts, place),
      coalesce(replace(parts[1], '""', '"'), lower(parts[2] collate "C")) as written
      join pg_catalog.pg_namespace on nspname = coalesce(nullif(written, '$user')::name, current_user)
      order by place) as "searchPath"`;

export interface TypeRow {
  id: number;
  name: string;
  isEnum: boolean;
  notNull: boolean;
  /** A domain's base type, and how that is printed. */
  base: number | null;
  baseLabel: string;
  element: number | null;
}

export const TYPES = `
  select oid as id, typname::text as name, typtype = 'e' as "isEnum", typnotnull as "notNull",
    nullif(typbasetype, 0) as base, format_type(typbasetype, typtypmod) as "baseLabel",
    case when typcategory = 'A' then nullif(typelem, 0) end as element
  from pg_catalog.pg_type where typtype <> 'c'`;

export interface TableRow {
  id: number;
  schema: string;
  name: string;
  hasConstraints: boolean;
  partitionOf: number | null;
  columns: { name: string; type: number; label: string; notNull: boolean }[] | null;
}

export const TABLES = `
  select c.oid as id, n.nspname::text as schema, c.relname::text as name,
    c.relkind in ('r', 'p') as "hasConstraints",
    (select inhparent from pg_catalog.pg_inherits where inhrelid = c.oid and c.relispartition) as "partitionOf",
    (select json_agg(json_build_object('name', attname, 'type', atttypid::int8,
        'label', format_type(atttypid, atttypmod), 'notNull', attnotnull) order by attnum)
      from pg_catalog.pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped) as columns
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^(pg_|information_schema$)'
  order by n.nspname, c.relname`;

export interface IndexRow {
  table: number;
  name: string;
  unique: boolean;
  primary: boolean;
  valid: boolean;
  /** In SQL: a name, quoted where it must be, or an expression. Included columns are no keys. */
  keys: string[];
  condition: string | null;
}

export const INDEXES = `
  select i.indrelid as table, c.relname::text as name, i.indisunique as unique, i.indisprimary as primary,
    i.indisvalid as valid, pg_get_expr(i.indpred, i.indrelid, true) as condition,
    array(select coalesce(quote_ident(a.attname), pg_get_indexdef(i.indexrelid, k, true))
      from generate_series(1, i.indnkeyatts) k
      left join pg_catalog.pg_attribute a on a.attrelid = i.indrelid and a.attnum = i.indkey[k - 1]
      order by k) as keys
  from pg_catalog.pg_index i join pg_catalog.pg_class c on c.oid = i.indexrelid
  join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where n.nspname !~ '^pg_' order by c.relname`;

export interface ForeignKeyRow {
  table: number;
  target: number;
  name: string;
  columns: string[];
  onDelete: 'a' | 'r' | 'c' | 'n' | 'd';
}

export const FOREIGN_KEYS = `
  select conrelid as table, confrelid as target, conname::text as name, confdeltype::text as "onDelete",
    array(select attname::text from unnest(conkey) with ordinality as k (number, place)
      join pg_catalog.pg_attribute on attrelid = conrelid and attnum = k.number order by k.place) as columns
  from pg_catalog.pg_constraint where contype = 'f' order by conparentid, conname`;
