/** Part of an ORM's API that a major version took away. */
export interface RemovedApi {
  /** `string-array-option` is a find option given as an array of strings; a `function` is one that query code calls. */
  kind: 'import' | 'column-option' | 'string-array-option' | 'find-option' | 'method' | 'function';
  names: string[];
  /** For imports: the modules that no longer have them. */
  from?: RegExp;
  removedIn: number;
  advice: string;
}

/** What an ORM does with query code. Advice is in a message's words. */
export interface QueryBehaviour {
  /** The find option that loads a relation. */
  loadOption: string;
  /** How one query asks for many keys. */
  listFilter: string;
  /** A row that is loaded anywhere in a unit of work is loaded everywhere in it. */
  identityMap: boolean;
  /** What each save costs, how to save many rows at once, and whether that is as good as always possible. */
  save: { cost: string; advice: string; batches: boolean };
  upsert: string;
  /** The schema is usually generated from the mapping, so that a constraint which is not there does not exist. */
  declaresConstraints: boolean;
  /** Which changes to a relation's property a save writes: `saved-rows` leaves out new rows without a cascade. */
  savesRelations: 'all' | 'saved-rows' | 'none';
  /** Saving a one-to-many without some of its rows deletes those whose key is required. */
  deletesOrphans: boolean;
  /** The ORM's word for a named set of find options, and whether an unknown one is an error. */
  scope?: { word: string; rejectsUnknown: boolean };
  /** Text that shows, anywhere in a project, that there is more than its mappings tell. */
  signs: { addedRelations?: RegExp; addedScopes?: RegExp; batchedLoads?: RegExp };
}

/** What one version of an ORM does, as data, so that rules need not ask which ORM it is. */
export interface Behaviour {
  /** The ORM's name in messages. */
  label: string;
  /** How a mapping says which side owns, in a message's words. */
  ownerAdvice: Record<'one-to-one' | 'many-to-many', string>;
  /** Refuses to start when the two sides of a relation disagree. */
  validatesInverses: boolean;
  /** The inverse side of a many-to-many works only if the owner names it too. */
  needsInverseOnOwner: boolean;
  acceptsStringTargets: boolean;
  /** What a to-many property holds. */
  collections: 'wrapper' | 'array';
  /** What becomes of a to-many property that starts as an array. */
  arrayInitializer?: 'rejected' | 'hides-rows';
  /** With class fields defined, a lazy relation's initialiser never reaches the ORM's setter. */
  ignoresDefinedLazyFields: boolean;
  /** Options and decorators that mean nothing on a side without the key, such as a one-to-many. */
  ignoredWithoutKey: string[];
  /** When a cascade removes a parent or a shared target. `next-major` does not yet. */
  removesShared: 'always' | 'when-loaded' | 'next-major';
  rejectsRemovalOnBothSides: boolean;
  overflowsOnEagerCycle: boolean;
  rejectsRequiredCycle: boolean;
  /** A column and a relation may be two views of one key. */
  sharesKeyColumns: boolean;
  /** What two properties on one column lead to. */
  duplicateColumn: string;
  /** Real applications put a second model on a table on purpose. */
  toleratesSharedTables: boolean;
  /** Rows are read back by column name, so a name that the database cuts short is never found. */
  readsByColumnName: boolean;
  /** Throws at start-up on a column with no type whose property reflects as Object. */
  needsReflectedType: boolean;
  /** Checks before an insert that each required property has a value. */
  validatesRequired: boolean;
  /** Values live behind accessors on the prototype, which a class field hides. */
  usesPrototypeAccessors: boolean;
  queries: QueryBehaviour;
  removedApi: RemovedApi[];
}
