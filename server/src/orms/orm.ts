import type { Config } from '../config/config';
import type { CallValue } from '../facts/values';
import type { Behaviour } from '../model/behaviour';
import type { Entity } from '../model/entity';
import type { EntityId } from '../model/member';
import type { QueryApi } from './query-api';
import type { MappedClass } from './reading/mapped-class';
import type { Reader } from './reading/reader';
import type { Spelling } from './spelling';

/** One ORM's way from its syntax to the model. */
export interface Orm {
  name: string;
  /** Whether the decorators that a module exports are this ORM's. */
  isModule: (module: string) => boolean;
  /** The packages whose version is the ORM's, where that is not each of its modules. */
  isVersionedBy?: (name: string) => boolean;
  setUp: SetUp;
  behaviourOf: (major: number | undefined) => Behaviour;
  queries: QueryApi;
  spelling: Spelling;
  /** The class decorators that make an entity or an embeddable. */
  entityDecorators: string[];
  /** What declares an entity without decorators. */
  schemaFunctions: string[];
  /** The classes that it offers entities to extend, which map nothing. */
  baseClasses: string[];
  /** Restates a schema as the decorated class that it stands for, nearest first like `read`'s chain. */
  schemaAsClasses?: (schema: CallValue, reader: Reader) => MappedClass[];
  /** Reads a class with its bases, nearest first. */
  read: (chain: [MappedClass, ...MappedClass[]], reader: Reader) => Draft;
}

/** How to read the code that configures an ORM. */
export interface SetUp {
  /** What shows that a file is about this ORM. */
  mention: RegExp;
  /** Its options that bear on every mapping. */
  options: string[];
  /** The naming strategies that are understood, by class name. */
  strategies: Partial<Record<string, Conventions['naming']>>;
}

/** An entity as far as its own source tells. It is cached, and never changed. */
export interface Draft {
  entity: Entity;
  /** The names, besides the class's, by which a string target may mean it. */
  aliases: string[];
  /** Fills in what depends on other entities, on a copy whose targets are resolved. */
  link: (entity: Entity, links: Links) => void;
}

export interface Links {
  get: (id: EntityId | undefined) => Entity | undefined;
  /** Links an entity ahead of its turn, for what depends on the result. */
  linked: (entity: Entity) => Entity;
}

/** What a package's set-up code tells the ORM about all of its entities. */
export interface Conventions {
  /** `custom` where the naming strategy cannot be read. */
  naming: NonNullable<Config['naming']> | 'entity-case';
  /** Sequelize's `define` options; absent where they cannot be read. */
  modelDefaults?: Partial<Record<string, unknown>>;
  /** No metadata provider is configured, so MikroORM uses its version's own. */
  providerIsDefault: boolean;
  /** The driver is told to parse big numbers itself. */
  parsesNumbers: boolean;
}
