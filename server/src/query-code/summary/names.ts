import type { Span } from '../../findings/finding';
import type { RemovedApi } from '../../model/behaviour';
import type { EntityId } from '../../model/member';
import type { Site } from './steps';

/** The names that a function's queries use. */
export interface Names {
  paths: PathName[];
  models: ModelName[];
  scopes: ScopeName[];
  /** Those of API that some version has removed. */
  api: ApiName[];
}

/** One name of a property path in query code: `lines` or `product` in `populate: ['lines.product']`. */
export interface PathMention {
  /** Empty where a name is yet to be typed: in `''`, after a dot, or between the braces of `relations: {}`. */
  name: string;
  /** Without quotes. For an empty name, the stretch in which one may be typed. */
  span: Span;
  /** The entity in which the name is looked up. */
  entity: EntityId;
  /** The embeds before the name, such as `address.`; the member's path is `prefix + name`. */
  prefix: string;
  accepts: 'relation' | 'member';
}

export interface PathName extends PathMention, Site {
  /** The option or method that it is given to. */
  option: string;
  /** Whether the entity has a member of that name, of a kind that may stand there. */
  fits: boolean;
  /** It reaches the database as it is, so a column's name will do. */
  mayBeColumn: boolean;
  /** It is given to one of the project's functions, which passes it on to a query. */
  isPassedOn: boolean;
}

/** A model that is included in a query of `entity`. */
export interface ModelName extends Site {
  entity: EntityId;
  model: EntityId;
  /** Whether the entity has a relation to it. */
  fits: boolean;
}

export interface ScopeName extends Site {
  entity: EntityId;
  name: string;
}

interface ApiName {
  span: Span;
  entity: EntityId;
  kind: RemovedApi['kind'];
  name: string;
}
