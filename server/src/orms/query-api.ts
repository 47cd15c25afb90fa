import type { Constant } from '../facts/facts';

/** What a find option, or an argument that stands for one, does. */
export type OptionRole =
  /** Relations to load, as dotted strings or nested objects. */
  | 'load'
  /** Relations to load, as models, aliases or `{ model, as, include }`. */
  | 'include'
  | 'where'
  | 'select'
  /** A selection that also loads the relations on its paths. */
  | 'select-and-load'
  | 'order'
  /** An order as `[['name', 'DESC']]`. */
  | 'order-pairs'
  | 'scopes'
  /** Switches the loading of eager relations. */
  | 'eager'
  | 'lock'
  | 'page'
  /** Lets the ORM answer from its own cache. */
  | 'cache'
  | 'transaction'
  /** Changes in some other way which rows come back, or what is loaded with them. */
  | 'obscure'
  /** Gives plain objects in place of entities. */
  | 'raw';

export type Argument = OptionRole | 'options' | 'key' | 'other';

/** `counted` is `[rows, count]`, `page` is `{ rows, count }` and `cursor` is `{ items }`. A `tally` is falsy where there is no row. */
export type Result = 'one' | 'many' | 'counted' | 'page' | 'cursor' | 'tally' | 'other';

/** A method of a repository or model. On a manager it takes the entity first. */
export type Method =
  /** With `endsInOptions`, some versions leave out the arguments before the last. */
  | { does: 'find'; gives: Result; args: Argument[]; orInserts?: boolean; endsInOptions?: boolean }
  /** Updates or deletes the rows that its arguments describe. */
  | { does: 'change'; args: Argument[] }
  /** Writes in some other way; runs the SQL that it is given; or starts a transaction that has no callback. */
  | { does: 'write' | 'sql' | 'begin' }
  /** Makes an entity, and `stores` it at once, with the next flush, or not unless it is saved. */
  | { does: 'create'; stores?: 'now' | 'later' }
  /** Stores the entities that it is given. `writes` is whether it does so at once. */
  | { does: 'save'; writes: boolean }
  /** Gives an instance of the class that it is given. */
  | { does: 'instance' }
  /** Gives a helper for its argument, whose methods act on that. */
  | { does: 'wrap' }
  | { does: 'flush' | 'populate' | 'reload' | 'builder' | 'scope' | 'unscoped' | 'extend' | 'repository' }
  /** Gives a manager. `isNew` is for one with a unit of work or a connection of its own. */
  | { does: 'manager'; isNew?: boolean }
  | { does: 'transaction'; passesManager: boolean };

/** A way to load a relation of one entity. */
export interface Loader {
  /** Makes no query where the relation is loaded already. */
  cached: boolean;
  /** `holder` is the collection or reference itself. */
  gives: 'target' | 'holder' | 'other';
  /** Whether the relation is loaded afterwards. */
  fills: boolean;
  /** The cached method that gives the same, or `property` where reading that does. */
  instead?: string;
}

export type EntityMethod =
  | { does: 'save' }
  | { does: 'write' }
  | { does: 'reload' }
  | { does: 'populate' }
  /** These take a relation's name first, and some its singular too. */
  | { does: 'load'; loader: Loader; takesSingular?: boolean }
  | { does: 'link'; takesSingular?: boolean };

export type BuilderMethod =
  /** With `maps`, the first argument names the property that takes the rows. */
  | { does: 'join'; loads: boolean; maps?: boolean }
  | { does: 'run'; gives: Result }
  /** Makes the statement an update, an insert or a deletion. */
  | { does: 'write' }
  /** `select` may load what was only joined; `where` and `filter` narrow the rows; `sql` does neither. */
  | { does: 'select' | 'where' | 'filter' | 'sql' }
  | { does: 'keep' | 'cache' | 'lock' | 'page' | 'options' | 'from' | 'clone' | 'relation' | 'insert' };

/** `list` matches any of several values; the operands of `combine` are conditions on the same entity. */
export type Operator = 'equal' | 'list' | 'combine';

type Table<T> = ReadonlyMap<string, T>;

/** An ORM's query API as data: all that query-code/ knows of it. */
export interface QueryApi {
  /** Its exported types and classes that run queries. The first type argument of a repository or builder is its entity. */
  types: Table<'manager' | 'repository' | 'builder'>;
  /** Decorators whose argument is the entity of the repository that they inject. */
  injectors: string[];
  /** The option of an entity's decorator that gives the class of its own repository. */
  repositoryOption?: string;
  /** The properties of a manager or repository that hold a manager. */
  managerProperties: string[];
  /** An entity's class has the methods of a repository. */
  activeRecord: boolean;
  methods: Table<Method>;
  /** Exported functions that act like a manager's method. */
  functions: Table<Method>;
  entityMethods: Table<EntityMethod>;
  /** Other methods of its own on an entity, which load no relation. */
  inertMethods: string[];
  /** An entity's properties through which its relations can be reached and changed. */
  stateProperties: string[];
  /** The methods that it makes for each relation, by what stands before the relation's name: `getBooks`. */
  accessors: Table<Loader>;
  builderMethods: Table<BuilderMethod>;
  /** The properties of a query builder through which its query cannot be changed. */
  inertBuilderProperties: string[];
  options: Table<OptionRole>;
  /** The values with which a key of an option is skipped before its name is looked up. */
  skippedValues: Partial<Record<OptionRole, Constant[]>>;
  /** Exported functions that make a condition on a field. Those not listed are neither equality nor a list. */
  operatorFunctions: Table<Exclude<Operator, 'combine'>>;
  /** Keys of a condition that are operators. Each starts with `$`. */
  operatorKeys: Table<Operator>;
  /** The export whose members are operators as computed keys. `[Op.or]` is listed as `$or`. */
  operatorHolder?: string;
  /** Where, beyond SQL, a name that is no property is passed on to the database as a column's. */
  acceptsColumnNames: 'in-options' | 'in-builders' | 'nowhere';
  /** Functions that make a whole condition, so that the key which one stands under is ignored. */
  wholeConditions: string[];
  /** The option that loads relations also takes columns. */
  loadsColumns: boolean;
  /** That option takes nested objects, whose keys are the relations. */
  loadsByKeys: boolean;
  /** Where relations are held in collections and references, and not as plain values. */
  wrappers?: {
    loaders: Table<Loader>;
    /** Members that need the relation loaded, and give its rows or row. */
    unwrappers: string[];
    /** Other members that need it loaded. */
    readers: string[];
    /** The method that gives a reference's row, loaded or not. */
    peeker: string;
    /** Members that need nothing loaded, and load nothing. */
    neutral: string[];
    /** The method that keys a collection by a field, keeping the first of two items. */
    keyer: string;
    /** The method that tells whether it is loaded. */
    loadedTest: string;
    /** The option of a loader that gathers many loads into one query. */
    batchOption: string;
  };
}

/** Builds a table from lists of names, separated by spaces, that share a meaning. */
export function table<T>(groups: Record<string, T>): Table<T> {
  return new Map(
    Object.entries(groups).flatMap(([names, meaning]) => names.split(' ').map((name) => [name, meaning])),
  );
}
