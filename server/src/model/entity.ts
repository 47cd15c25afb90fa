import type { Span } from '../findings/finding';
import type { Behaviour } from './behaviour';
import type { Column, DatabaseName, Embed, EntityId, Relation, Written, WrittenOption } from './member';

export type Database = 'postgres' | 'mysql' | 'sqlite' | 'mssql' | 'oracle' | 'mongodb';

/** What surrounds a mapping: its package, the ORM's version, the compiler's options. */
export interface Setting {
  /** `typeorm`, `mikro-orm` or `sequelize`. */
  orm: string;
  /** Absent where neither package.json nor the config tells. */
  major?: number;
  /** What that version does; where the version is unknown, only what all supported versions do. */
  behaviour: Behaviour;
  /** The folder of the nearest package.json. Names are unique only within it. */
  packageFolder: string;
  /** Absent where the dependencies name none, or several. */
  database?: Database;
  /** What the ORM puts before each table's name; absent where that cannot be read. */
  tablePrefix?: string;
  /** MikroORM's metadata provider, where it can be told. */
  typesFrom?: 'reflection' | 'source';
  /** Each is absent where no tsconfig.json can be read to the end. */
  compiler: {
    strictNullChecks?: boolean;
    useDefineForClassFields?: boolean;
    emitDecoratorMetadata?: boolean;
    experimentalDecorators?: boolean;
  };
}

export interface Index {
  span: Span;
  name?: Written<string>;
  unique: boolean;
  fields: Written<string>[];
  /** Whether `fields` are property paths, or may be column names as well. */
  fieldsBy: 'property' | 'column';
  /** Some of it could not be read, or is an expression: `fields` is not the whole story. */
  opaque: boolean;
  /** The condition of a partial index; `true` where it is not plain text. */
  where?: string | true;
  /** False where the ORM is told to leave it to migrations. */
  managed: boolean;
}

export interface Inheritance {
  /** The top of the hierarchy that has a strategy; absent for a child entity whose bases have none. */
  root?: EntityId;
  strategy?: 'single-table' | 'table-per-type';
  /** Where the class says that it is a child: `@ChildEntity`. */
  childWritten?: Span;
  discriminatorColumn?: string;
  /** Where the class states a strategy that gives no discriminator column, or none with a type. */
  incomplete?: Span;
  /** The span is the class's name where the value is the default. */
  discriminatorValue?: Written<string>;
}

export interface Entity {
  id: EntityId;
  name: string;
  /** An `abstract` one has no rows of its own, though the root of a single table still has `table`. */
  kind: 'table' | 'view' | 'abstract' | 'embeddable';
  setting: Setting;
  /** The name's token. */
  span: Span;
  declaration: Span;
  style: 'decorator' | 'wrapper' | 'schema';
  decorators: Written<string>[];
  options: Partial<Record<string, WrittenOption>>;
  /** Some class options could not be read. */
  opaque: boolean;
  /** It may have members or indexes that are not in sight: an unknown decorator or base class. */
  open: boolean;
  /** Open only through `unmapped` properties or inside open embeds: its own properties' names are all in sight. */
  allNamesKnown: boolean;
  /** Base classes and mixins, nearest first, entities or not. */
  ancestors: EntityId[];
  /** Declared in a function or in a test or fixture file, so probably not registered with its neighbours. */
  local: boolean;
  /** For a child in a single table, the root's. */
  table?: DatabaseName;
  schema?: string;
  /** False where the ORM leaves the table alone: `synchronize: false`. */
  managed: boolean;
  inheritance?: Inheritance;
  /** Own, inherited and embedded members, a base class's first. */
  columns: Column[];
  relations: Relation[];
  embeds: Embed[];
  /** Properties, accessors and methods that nothing maps. */
  unmapped: Written<string>[];
  /** Indexes and unique constraints, among them those that a column's options declare. */
  indexes: Index[];
  /** Paths in this entity that its class options name: a default order, a filter's condition. */
  namedFields: (Written<string> & { usage: 'order' | 'filter' })[];
  /** MikroORM's filters and Sequelize's scopes. */
  scopes: Scope[];
}

export interface Scope {
  name: string;
  span: Span;
  /** Applies unless a query says otherwise. */
  isDefault: boolean;
  /** The relations that it loads; absent where they cannot be read. */
  loads?: string[];
}
