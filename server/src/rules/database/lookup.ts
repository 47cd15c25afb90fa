import type { Catalog, Table, TableIndex } from '../../database/catalog';
import { clip } from '../../database/names';
import type { Entity } from '../../model/entity';

/** Finds a package's names in the catalog as PostgreSQL would find them in its queries. */
export class Lookup {
  constructor(
    private readonly catalog: Catalog,
    private readonly searchPath: string[],
    private readonly setting: Entity['setting'],
  ) {}

  table(schema: string | undefined, name: string): Table | undefined {
    const { schemas } = this.catalog;
    for (const each of schema === undefined ? this.searchPath : [this.#keptIn(schemas, schema)]) {
      const tables = schemas.get(each);
      const table = tables?.get(this.#keptIn(tables, name));
      if (table) return table;
    }
    return undefined;
  }

  column(table: Table | undefined, name: string): string {
    return this.#keptIn(table?.columns, name);
  }

  #keptIn(existing: ReadonlyMap<string, unknown> | undefined, name: string): string {
    const kept = clip(name, this.catalog.nameLimit);
    // An ORM that leaves names unquoted still quotes reserved words.
    if (!this.setting.behaviour.foldsNames || existing?.has(kept)) return kept;
    // In UTF-8, PostgreSQL folds no other letters.
    return kept.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  }
}

/** The name among `names` that differs from `name` at most in case and underscores. */
export function respelt(name: string, names: Iterable<string>): string | undefined {
  const bare = (text: string): string => text.toLowerCase().replaceAll('_', '');
  const alike = [...names].filter((other) => bare(other) === bare(name));
  return alike.includes(name) ? name : alike[0];
}

/** The unique indexes that keep `columns` from repeating, or would if they were valid and had no condition. */
export function uniqueIndexesOn(table: Table, columns: string[]): TableIndex[] {
  return table.indexes.filter(
    ({ unique, keys }) =>
      unique && keys.every(({ column }) => column !== undefined && columns.includes(column)),
  );
}

export function isWhole({ valid, partial }: TableIndex): boolean {
  return valid && !partial;
}

/** Why an index that is there does not do the job. */
export function shortcomingOf(index: TableIndex | undefined): string {
  if (!index) return '';
  return ` ("${index.name}" ${index.valid ? 'holds only under its condition' : 'is marked invalid'})`;
}

/** An index or a foreign key may be declared on each partition instead of on their table. */
export function holdsThroughout(table: Table, holds: (table: Table) => boolean): boolean {
  const { partitions } = table;
  return holds(table) || (partitions.length > 0 && partitions.every((each) => holdsThroughout(each, holds)));
}
