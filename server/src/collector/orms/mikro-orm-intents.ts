// What each call into MikroORM is about.
import type { Intent } from '../../queries/log-format';

export interface Metadata {
  className: string;
  tableName: string;
  relations: Property[];
}

interface Property {
  name: string;
  targetMeta?: Metadata;
}

interface Entity {
  [property: string]: unknown;
  __helper: Wrapped;
}

interface Wrapped {
  entity: Entity;
  __meta: Metadata;
  __initialized: boolean;
  __em?: { getUnitOfWork(useContext: boolean): { getIdentityMap(): Iterable<Entity> } };
}

const SEARCHED_ENTITIES = 5000;

export function describeFinder(_: unknown, [target]: [string | { name?: string }]): Intent {
  return { entity: typeof target === 'string' ? target : target.name };
}

/** Version 7 renamed `metadata`. */
export function describeBuilder({
  mainAlias,
}: {
  mainAlias: { meta?: Metadata; metadata?: Metadata };
}): Intent {
  return { entity: (mainAlias.meta ?? mainAlias.metadata)?.className };
}

export function describeCollection({ owner, property }: { owner: Entity; property: Property }): Intent {
  return lazyLoadOf(owner, property);
}

/** Populating one relation of one entity is a lazy load by another name. */
export function describePopulate(
  _: unknown,
  [entities, hints]: [Entity | Entity[], unknown],
): Intent | undefined {
  const [[owner, anotherOwner], [hint, anotherHint]] = [[entities].flat(), [hints].flat()];
  if (!owner || anotherOwner || anotherHint || typeof hint !== 'string') return undefined;
  const property = owner.__helper.__meta.relations.find(({ name }) => name === hint);
  return property && lazyLoadOf(owner, property);
}

/** All the properties that point at an entity share its reference, so the relation is known only if one does. */
export function describeReference(target: Wrapped, [options]: [{ refresh?: boolean }?]): Intent {
  const relations = target.__initialized && !options?.refresh ? [] : [...relationsHolding(target)];
  return {
    entity: target.__meta.className,
    lazy: true,
    relation: relations.length === 1 ? relations[0] : undefined,
  };
}

export function describeWrapper({ entity }: { entity: Entity }, args: [{ refresh?: boolean }?]): Intent {
  return describeReference(entity.__helper, args);
}

function lazyLoadOf(owner: Entity, property: Property): Intent {
  return { entity: property.targetMeta?.className, lazy: true, relation: labelOf(owner, property) };
}

function labelOf(owner: Entity, { name }: Property): string {
  return `${owner.__helper.__meta.className}.${name}`;
}

function relationsHolding({ entity, __em: manager }: Wrapped): Set<string> {
  const labels = new Set<string>();
  let searched = 0;
  for (const owner of manager?.getUnitOfWork(false).getIdentityMap() ?? []) {
    if (searched++ === SEARCHED_ENTITIES) break;
    for (const property of owner.__helper.__meta.relations) {
      const value = owner[property.name] as { entity?: unknown } | undefined;
      if (value === entity || value?.entity === entity) labels.add(labelOf(owner, property));
    }
  }
  return labels;
}
