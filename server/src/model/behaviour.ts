import type { DeclaredType } from './member';

/** Part of an ORM's API that a major version took away. */
export interface RemovedApi {
  /** `string-array-option` is a find option given as an array of strings; a `function` is one that query code calls. */
  kind: 'import' | 'column-option' | 'string-array-option' | 'find-option' | 'method' | 'function';
  names: string[];
  /** For imports: the modules that no longer have them. */
  from?: RegExp;
  removedIn: number;
  /** The decorator of a column that marks the entities whose repositories still have it. */
  keptWith?: string;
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

/** An option in a package's set-up code that changes what the ORM does. */
export interface Switch {
  option: string;
  /** Matches the start of the value's text. */
  value: RegExp;
  /** What the file must hold too, where a query has an option of that name as well. */
  beside?: RegExp;
  changes: Partial<Behaviour>;
}

/** What one version of an ORM does, as data, so that rules need not ask which ORM it is. */
export interface Behaviour {
  /** The ORM's name in messages. */
  label: string;
  /** How a mapping says which side owns, in a message's words. */
  ownerAdvice: Record<'one-to-one' | 'many-to-many', string>;
  /** Refuses to start when the two sides of a relation disagree. */
  validatesInverses: boolean;
  /** Starts with two owners, unless each names the other. */
  overlooksSecondOwner?: boolean;
  /** The inverse side of a many-to-many works only if the owner names it too. */
  needsInverseOnOwner: boolean;
  acceptsStringTargets: boolean;
  /** Follows targets and base classes at start-up, and refuses an abstract target or a target key that can repeat. */
  validatesTargets: boolean;
  /** What a to-many property holds. */
  collections: 'wrapper' | 'array';
  /** What becomes of a to-many property that starts as an array. */
  arrayInitializer?: 'rejected' | 'detaches-rows' | 'hides-rows';
  /** With class fields defined, a lazy relation's initialiser never reaches the ORM's setter. */
  ignoresDefinedLazyFields: boolean;
  /** Options and decorators that mean nothing on a side without the key, such as a one-to-many. */
  ignoredWithoutKey: string[];
  /** When a cascade removes a parent or a shared target. `next-major` does not yet. */
  removesShared: 'always' | 'parent-or-loaded' | 'when-loaded' | 'next-major';
  rejectsRemovalOnBothSides: boolean;
  overflowsOnEagerCycle: boolean;
  /** Refuses to start when both sides of one relation are eager. */
  rejectsEagerPair: boolean;
  rejectsSharedDiscriminator: boolean;
  rejectsRequiredCycle: boolean;
  /** A column and a relation may be two views of one key. */
  sharesKeyColumns: boolean;
  /** What two properties on one column lead to; absent where that is allowed. */
  duplicateColumn?: string;
  /** What becomes of two entities on one table. Real applications do it on purpose where it is `tolerated`. */
  sharedTable: 'rejected' | 'merged' | 'tolerated';
  /** The name by which a value is read from a row, and never found if the database cuts it short. */
  readsBy?: 'column' | 'property';
  /** Throws at start-up on a column with no type whose property reflects as one of these. */
  unusableReflections: DeclaredType['reflected'][];
  /** Checks before an insert that each required property has a value. */
  validatesRequired: boolean;
  /** Values live behind accessors on the prototype, which a class field hides. */
  usesPrototypeAccessors: boolean;
  /** Leaves names unquoted, so that PostgreSQL folds them to lower case. */
  foldsNames?: boolean;
  loadsNullAsUndefined?: boolean;
  /** The set-up turns off foreign key constraints for every relation. */
  omitsForeignKeys?: boolean;
  /** The set-up leaves the schema to migrations, so a constraint that the mapping only implies may not exist. */
  leavesSchemaToMigrations?: boolean;
  queries: QueryBehaviour;
  switches: Switch[];
  removedApi: RemovedApi[];
}
