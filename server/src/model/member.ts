import type { Span } from '../findings/finding';

/** Names one class or schema in the workspace. An entity's id is that of its class. */
export type EntityId = string;

/** A value with the token that spells it. A string's span leaves out its quotes. */
export interface Written<T> {
  value: T;
  span: Span;
}

/** A name in the database. `written` is absent where the naming strategy derived it. */
export interface DatabaseName {
  value: string;
  written?: Span;
}

/** An option under the ORM's own name. `value` is absent unless it is a constant. */
export interface WrittenOption {
  key: Span;
  span: Span;
  value?: string | number | boolean | null;
}

export type ValueKind = 'string' | 'number' | 'bigint' | 'boolean' | 'date';

/** A property's TypeScript type: its annotation, or else what its initialiser shows. */
export interface DeclaredType {
  /** The annotation; absent where the type is inferred. */
  span?: Span;
  /** What is left without null, undefined, wrappers and arrays. `other` is known to be none of the rest. */
  element: ValueKind | 'class' | 'other' | 'unknown';
  elementClass?: { id: EntityId; name: string; span: Span };
  /** Absent where an alias or interface hides the answer. */
  many?: boolean;
  /** Outermost first, such as `Promise`, `Collection`, `Ref`, `Relation`. */
  wrappers: string[];
  /** Absent where the type cannot be read to the end. */
  admitsNull?: boolean;
  /** True for `?:` too. */
  admitsUndefined?: boolean;
  /** Written `?:`. */
  optional: boolean;
  /** What `emitDecoratorMetadata` records under tsc, where that is certain. */
  reflected?: 'String' | 'Number' | 'Boolean' | 'BigInt' | 'Date' | 'Array' | 'Promise' | 'Object' | 'class';
}

/** A value that the field or the constructor gives a property. */
export interface Initializer {
  /** `promised-array` is `Promise.resolve([…])`; `collection` is MikroORM's `new Collection(this)`. */
  value: 'array' | 'promised-array' | 'collection' | 'nothing' | 'other';
  span: Span;
  place: 'field' | 'constructor';
  /** Whether it runs when the ORM calls the constructor without arguments; absent if that is not known. */
  runsWithoutArguments?: boolean;
}

export interface MemberBase {
  /** The property's name, after its embeds: `start.northing`. */
  path: string;
  /** The name's token. Absent parts of a mapping, such as Sequelize's own `id`, point at the class. */
  span: Span;
  /** The whole property, its decorators included. */
  declaration: Span;
  /** The class that declares it: the entity, a base class, a mixin or an embeddable. */
  declaredIn: EntityId;
  /** `implicit` members are added by the ORM; a `wrapper` is the project's own decorator. */
  style: 'decorator' | 'wrapper' | 'schema' | 'implicit';
  /** The ORM's decorators on it, by the ORM's names, with the token that names each. The mapping one is first. */
  decorators: Written<string>[];
  options: Partial<Record<string, WrittenOption>>;
  /** Some options could not be read, so one that is not in sight may still be set. */
  opaque: boolean;
  type?: DeclaredType;
  initializers: Initializer[];
  /** The field, or every path through the constructor, gives it a value. */
  alwaysInitialized: boolean;
  /** Compiled to a class field: no `declare`, and no accessor. */
  isField: boolean;
  /** False for what has no place in the table: virtual columns, formulas, `persist: false`. */
  stored: boolean;
}

export interface ColumnType {
  /** In lower case, as the ORM would spell it on PostgreSQL: `varchar`, `int`, `timestamptz`, `enum`. */
  name: string;
  /** Absent where it comes from reflection or the decorator. */
  written?: Span;
  length?: number;
  precision?: number;
  scale?: number;
  array: boolean;
}

export interface Column extends MemberBase {
  kind: 'column';
  name?: DatabaseName;
  columnType?: ColumnType;
  /** The mapping names no type, so the ORM relies on reflection. */
  untyped: boolean;
  /** What a loaded value is, where no transformer, getter or custom type hides that. */
  loadsAs?: ValueKind;
  nullable?: boolean;
  /** Where the mapping states nullability; absent where it is the default. */
  nullableWritten?: Span;
  primary: boolean;
  /** Something other than the user's code supplies a value: a default, a generator, `onCreate`. */
  filled: boolean;
  /** Left out of queries unless asked for: `select: false`, `lazy: true`. */
  deferred: boolean;
  /** Sequelize's `@ForeignKey`. */
  references?: Target;
}

export type RelationKind = 'many-to-one' | 'one-to-many' | 'one-to-one' | 'many-to-many';

export interface Target {
  name: string;
  span: Span;
  form: 'reference' | 'string' | 'annotation';
  /** `not-entity` is certain: a class in sight that nothing maps as an entity. */
  status: 'entity' | 'not-entity' | 'unresolved';
  /** The class, also where it is no entity. */
  id?: EntityId;
  /** The class's name token, for a class that is not in the graph. */
  declaration?: Span;
}

export interface JoinColumn {
  name?: DatabaseName;
  /** The target's property that it points at; absent where that is unknown. */
  referencedPath?: string;
  /** As written, where the mapping names it; `by` tells whether that is a property's or a column's name. */
  referenced?: Written<string> & { by: 'property' | 'column' };
}

export interface JoinTable {
  name?: DatabaseName;
  schema?: string;
  ownerColumns: JoinColumn[];
  targetColumns: JoinColumn[];
  /** Set where the ORM leaves the table alone: `synchronize: false`. */
  unmanaged?: boolean;
  /** The entity that maps this table: MikroORM's `pivotEntity`, Sequelize's `through` model. */
  pivot?: Target;
}

/** How a Sequelize association finds its rows: by a key attribute, and not by naming its other side. */
export interface KeyAttribute {
  /** The entity that holds the attribute; absent where that is unresolved or only a table name. */
  holder?: EntityId;
  /** The entity that the attribute should point at. */
  pointsAt?: EntityId;
  /** The attribute that Sequelize will use; absent where it finds none, or the option cannot be read. */
  name?: string;
  /** Where the association names it; absent where Sequelize takes the first of `candidates`. */
  written?: Span;
  /** The holder's attributes whose `@ForeignKey` names `pointsAt`, in Sequelize's order. */
  candidates: string[];
}

export type DeleteRule = 'cascade' | 'set null' | 'set default' | 'restrict' | 'no action';

export interface Relation extends MemberBase {
  kind: RelationKind;
  target: Target;
  /** The property of the target that this side names. The span is the last name of a selector. */
  inverse?: Written<string>;
  /** An inverse is given, but cannot be read. */
  inverseUnreadable: boolean;
  /** Whether this side holds the key or the join table; absent where that is unknown. */
  owner?: boolean;
  /** What makes it the owner: `@JoinColumn`, `@JoinTable`, `owner: true`, `inversedBy`. */
  ownerWritten?: Span;
  /** On the owner of a to-one relation. */
  joinColumns: JoinColumn[];
  /** On the owner of a many-to-many relation. */
  joinTable?: JoinTable;
  /** Sequelize: the `foreignKey`, then for a many-to-many the `otherKey`. Empty in the other ORMs. */
  keyAttributes: KeyAttribute[];
  /** Sequelize's `targetKey` and `sourceKey`, each with the entity that must have that attribute. */
  referencedKeys: (Written<string> & { entity?: EntityId })[];
  /** Whether the key admits null. */
  nullable?: boolean;
  nullableWritten?: Span;
  primary: boolean;
  /** As written; `effectiveOnDelete` has the ORM's default too, where it is known. */
  onDelete?: Written<DeleteRule>;
  effectiveOnDelete?: DeleteRule;
  /** Whether the ORM creates a foreign key constraint. */
  constrained: boolean;
  /** What the ORM itself passes on to the target, defaults included. */
  cascade: { insert: boolean; update: boolean; remove: boolean; written?: Span };
  orphanRemoval: boolean;
  /** Loaded with its entity: an eager option, or a Sequelize default scope that includes it. */
  eager?: Span;
  /** Loaded on access, as TypeORM's promised relations are. */
  lazy: boolean;
  /** Holds only some of the rows: MikroORM's `where`, Sequelize's `scope`. */
  filtered: boolean;
  /** Holds the key's value and not an entity: MikroORM's `mapToPk`. */
  holdsKeyOnly: boolean;
  indexBy?: Written<string>;
  /** Paths in the target. */
  orderBy: Written<string>[];
}

/** An embedded object. Its own members stand beside it in the entity, under longer paths. */
export interface Embed extends MemberBase {
  kind: 'embed';
  target: Target;
  /** Stored as one JSON column, so that its members have no columns. */
  asObject: boolean;
  /** That column, unless the embed lies inside another's. */
  name?: DatabaseName;
  /** Its members could not all be read. */
  open: boolean;
}

export type Member = Column | Relation | Embed;
