import type { Entity, Setting } from '../model/entity';
import type { Column, Member, Relation, RelationKind } from '../model/member';

// How an ORM says a change in its own words. The text, in the file's style, is written by fixes/.

/** Thrown where a change cannot be written with certainty, so that it is not offered. */
export class Unclear extends Error {}

export function unclear(why: string): never {
  throw new Unclear(why);
}

/** A value to be written. What it names is imported. */
export type Code =
  | boolean
  | string
  | Code[]
  /** Entries without a value are left out. */
  | { object: Record<string, Code | undefined> }
  /** An export of the ORM, or a member of one: `DataType.STRING`. */
  | { library: string; member?: string }
  | { global: string }
  /** `() => User`, or `User` where it is `direct`. */
  | { target: Entity; direct?: boolean }
  /** `(user) => user.photos`, or a string where the entity's other relations use strings. */
  | { inverse: string; of: Entity };

/** How a decorator takes its options. */
export interface Signature {
  /** The options that may be given as arguments, in order. */
  parameters: string[];
  /** The first and the last position at which the options object may follow arguments. */
  optionsAt: [first: number, last: number];
  /** The parameters are no keys of the options object. */
  positionalOnly?: boolean;
}

/** Options, whether they are written as arguments, as an object or as a chain of builder calls. */
export interface OptionList {
  /** An option's value as it is written. */
  textOf(option: string): string | undefined;
  set(option: string, value: Code): void;
  /** Does nothing where the option is not set. */
  unset(option: string): void;
  /** Adds an item to an option that is a list. */
  append(option: string, item: Code): void;
}

/** The mapping of an entity or a member as it is written. Its options are those of its mapping decorator. */
export interface Mapping extends OptionList {
  readonly entity: Entity;
  optionsOf(decorator: string): OptionList;
  addDecorator(name: string, args: Code[], place: 'above' | 'below'): void;
  removeDecorator(name: string): void;
  /** Puts another decorator in place of the mapping one, with the same arguments. Call it last. */
  replaceDecorator(name: string): void;
}

export interface MemberMapping<Kind extends Member = Member> extends Mapping {
  readonly member: Kind;
}

/** A relation that is to be declared in `source.relation`'s target. */
export interface OtherSide {
  kind: RelationKind;
  owner: boolean;
  source: { entity: Entity; relation: Relation };
  /** The entity in which it is declared. */
  host: Entity;
  /** The entity that maps the join table. */
  pivot?: Entity;
}

/** A decorator, or a call in a chain of builders. */
export interface Call {
  name: string;
  args: Code[];
}

export interface NewRelation {
  decorators: Call[];
  optional: boolean;
  nullable: boolean;
}

/** How a query is told to load a relation. */
export interface Loading {
  /** `{ a: { b: true } }`, `['a.b']` or `[{ association: 'a', include: ['b'] }]`. */
  form: 'object' | 'paths' | 'includes';
  /** The finder that takes options, for one that takes only a condition. */
  withOptions?: (method: string) => string;
  /** A condition on a collection's rows also limits which of them are loaded. */
  filtersByCondition?: boolean;
  /** A query builder's method that joins and loads, and those whose result a further join would change. */
  join?: { method: string; spoils: RegExp };
}

/** What an ORM has no words for is left out. */
export interface Spelling {
  signatureOf(decorator: string): Signature;
  /** The modules that export a name, and the one to take where the project imports none of them. */
  modulesOf(name: string, setting: Setting): { any: RegExp; usual: string };
  /** The type that keeps a class out of decorator metadata, where it would be read before it is defined. */
  lateType: string;
  loading: Loading;
  /** In Sequelize, `property` is the key. */
  setInverse(mapping: MemberMapping<Relation>, property: string, target: Entity): void;
  /** Keeps the join table as it is when its owner comes to name this side as its inverse. */
  keepJoinTable?(mapping: MemberMapping<Relation>): void;
  removeInverse?(mapping: MemberMapping<Relation>): void;
  takeOwnership?(mapping: MemberMapping<Relation>): void;
  /** Leaves the side naming `inverse`. */
  giveUpOwnership?(mapping: MemberMapping<Relation>, inverse: string, target: Entity): void;
  setForeignKey?(mapping: MemberMapping<Column>, target: Entity): void;
  /** Refers to the target by its class, in place of its name. */
  referToTarget?(mapping: MemberMapping<Relation>, target: Entity): void;
  setNullable(mapping: MemberMapping<Column | Relation>, nullable: boolean): void;
  setPrimary(mapping: MemberMapping<Column>): void;
  /** States what the ORM learns from the property's type by reflection, which cannot see into a union. */
  stateType(mapping: MemberMapping<Column | Relation>, target: Entity | undefined): void;
  /** `own` is the only field, where a decorator on it would do. */
  addIndex(mapping: Mapping, fields: string[], unique: boolean, own: MemberMapping | undefined): void;
  declareSide(side: OtherSide): NewRelation;
  /** The same, for a schema whose properties are chains of builder calls. */
  buildSide?(side: OtherSide): Call[];
}

export function hasDecorator({ decorators }: Pick<Member, 'decorators'>, name: string): boolean {
  return decorators.some(({ value }) => value === name);
}

/** `many-to-one` as `ManyToOne`. */
export function decoratorOf(kind: RelationKind): string {
  return kind.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
}
