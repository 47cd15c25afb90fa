/** A column's type, seen through its domains. */
export interface StoredType {
  /** As PostgreSQL prints it: `character varying(40)[]`. */
  label: string;
  /** The internal name of the type, or of an array's element: `int4`, `varchar`. */
  name: string;
  domains: string[];
  /** The length, or the precision and scale. */
  sizes: number[];
  isEnum: boolean;
  array: boolean;
}

export interface TableColumn {
  name: string;
  type: StoredType;
  nullable: boolean;
}

export interface IndexKey {
  /** Absent for an expression, unless that takes one column and keeps its equal values equal. */
  column?: string;
  isExpression: boolean;
  /** The index's condition leaves out the rows where this is null. */
  skipsNull: boolean;
}

export interface TableIndex {
  name: string;
  keys: IndexKey[];
  unique: boolean;
  primary: boolean;
  /** False after a failed CREATE INDEX CONCURRENTLY. */
  valid: boolean;
  /** Its condition leaves out more than the rows whose key is null. */
  partial: boolean;
}

export interface ForeignKey {
  name: string;
  columns: string[];
  target: Table;
  onDelete: 'cascade' | 'set null' | 'set default' | 'restrict' | 'no action';
}

export interface Table {
  schema: string;
  name: string;
  /** False for views and foreign tables, which enforce nothing. */
  hasConstraints: boolean;
  columns: Map<string, TableColumn>;
  indexes: TableIndex[];
  foreignKeys: ForeignKey[];
  partitions: Table[];
}

/** What one PostgreSQL database holds, outside the system's own schemas. */
export interface Catalog {
  database: string;
  searchPath: string[];
  /** In bytes. PostgreSQL cuts longer names short. */
  nameLimit: number;
  /** Tables and views, by schema and then by name. */
  schemas: Map<string, Map<string, Table>>;
  typeNames: Set<string>;
}
