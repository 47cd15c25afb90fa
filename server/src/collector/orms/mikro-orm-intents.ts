// What each call into MikroORM is about.
import type { Frame, Intent } from '../../test-runs/log-format';
import { safely } from '../patch';
import { propertyLoadedAt } from '../property-in-source';

export interface Metadata {
  className: string;
  tableName: string;
  props: Property[];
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

type LoadArguments = [options?: { refresh?: boolean }];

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

/** Populating one relation or lazy property of one entity is a lazy load by another name. */
export function describePopulate(
  _: unknown,
  [entities, hints]: [Entity | Entity[], unknown],
): Intent | undefined {
  const [[owner, anotherOwner], [hint, anotherHint]] = [[entities].flat(), [hints].flat()];
  if (!owner || anotherOwner || anotherHint || typeof hint !== 'string') return undefined;
  const property = owner.__helper.__meta.props.find(({ name }) => name === hint);
  return property && lazyLoadOf(owner, property);
}

export function describeOwnPopulate({ entity }: Wrapped, [hints]: [unknown]): Intent | undefined {
  return describePopulate(undefined, [entity, hints]);
}

/** All the properties that point at an entity share its reference. Where several do, the source may tell which. */
export function describeReference(
  target: Wrapped,
  [options]: LoadArguments,
  caller: Frame | undefined,
): Intent {
  const holders = target.__initialized && !options?.refresh ? [] : [...relationsHolding(target)];
  const written = holders.length > 1 && caller && safely(() => propertyLoadedAt(caller));
  const relations = written ? holders.filter((label) => label.endsWith(`.${written}`)) : holders;
  return {
    entity: target.__meta.className,
    lazy: true,
    relation: relations.length === 1 ? relations[0] : undefined,
  };
}

export function describeWrapper(
  { entity }: { entity: Entity },
  args: LoadArguments,
  caller: Frame | undefined,
): Intent {
  return describeReference(entity.__helper, args, caller);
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
