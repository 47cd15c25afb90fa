import type { Span } from '../findings/finding';
import type { RemovedApi } from './behaviour';
import type { Entity, Setting } from './entity';
import type { EntityId } from './member';

/** Something that a mapping says and the checker could not follow. */
export interface Unresolved {
  span: Span;
  /** Such as `Depot.arrivals`. */
  subject: string;
  kind: 'target' | 'inverse' | 'options' | 'decorator' | 'base-class' | 'naming';
  reason: string;
  /** The config, or other step, that would resolve it. */
  remedy?: string;
}

/** A name that a file with mappings imports from an ORM. */
export interface OrmImport {
  module: string;
  name: string;
  span: Span;
  setting: Setting;
}

/** One that some version of the ORM no longer has. */
export interface RemovedImport extends OrmImport {
  api: RemovedApi;
}

/** As much of a graph as it takes to follow a relation. */
export interface EntityLookup {
  entities: { get(id: EntityId): Entity | undefined };
}

export interface EntityGraph extends EntityLookup {
  /** Embeddables and abstract entities too. */
  entities: ReadonlyMap<EntityId, Entity>;
  imports: OrmImport[];
  removedImports: RemovedImport[];
  unresolved: Unresolved[];
}
