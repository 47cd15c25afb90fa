import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { EntityId, Member } from '../../model/member';
import { isRelation, isToMany, membersOf } from '../../model/navigate';

/** As much of a member as reading query code needs. */
export interface MemberOutline {
  path: string;
  kind: 'column' | 'embed' | 'to-one' | 'to-many';
  primary: boolean;
  /** Absent where it is unresolved, or the property holds only a key. */
  target?: EntityId;
  eager: boolean;
  lazy: boolean;
  /** It may have a value though it is not loaded. */
  preset: boolean;
}

export function outlineOf(member: Member, { scopes, columns }: Entity): MemberOutline {
  const { path, kind } = member;
  if (!isRelation(member)) {
    const primary = member.kind === 'column' && member.primary;
    return {
      path,
      kind: kind === 'embed' ? kind : 'column',
      primary,
      eager: false,
      lazy: false,
      preset: false,
    };
  }
  const { primary, target, holdsKeyOnly, eager, opaque, lazy, initializers } = member;
  // A property that is a column as well holds the key until the relation is loaded.
  const isOwnKey = columns.some((column) => column.path === path);
  return {
    path,
    kind: isToMany(member) ? 'to-many' : 'to-one',
    primary,
    target: target.status === 'entity' && !holdsKeyOnly ? target.id : undefined,
    eager:
      eager !== undefined ||
      opaque ||
      scopes.some(({ isDefault, loads }) => isDefault && loads?.includes(path) !== false),
    lazy,
    preset: isOwnKey || initializers.some(({ value }) => value !== 'collection' && value !== 'nothing'),
  };
}

export function relationKey(name: string, sort: 'lazy' | 'any'): string {
  return `${sort} relation ${name}`;
}

/** The latest graph, and what in it has changed for query code since the one before. */
export class Entities {
  #graph?: EntityGraph;
  #byName = new Map<string, EntityId[]>();
  #relationNames = new Set<string>();

  get(id: EntityId): Entity | undefined {
    return this.#graph?.entities.get(id);
  }

  hasName(name: string): boolean {
    return this.#byName.has(name);
  }

  /** Whether one of the names is an entity's, or a relation's key. */
  knowsAny(names: string[]): boolean {
    return names.some((name) => this.hasName(name) || this.hasRelation(name));
  }

  hasRelation(key: string): boolean {
    return this.#relationNames.has(key);
  }

  named(name: string): EntityId | undefined {
    const ids = this.#byName.get(name);
    return ids?.length === 1 ? ids[0] : undefined;
  }

  /** Gives the entities and relation keys that differ, or `all` where entities have come or gone. */
  update(graph: EntityGraph): EntityId[] | 'all' | undefined {
    const before = this.#graph?.entities;
    if (graph === this.#graph) return undefined;
    this.#graph = graph;
    const changed: EntityId[] = [];
    let isSameSet = before?.size === graph.entities.size;
    for (const entity of graph.entities.values()) {
      const old = before?.get(entity.id);
      if (old?.name !== entity.name) isSameSet = false;
      else if (old !== entity && !areAlike(old, entity)) changed.push(entity.id);
    }
    const keysIn = (entity: Entity | undefined): string =>
      entity?.relations.map(({ lazy, path }) => relationKey(path, lazy ? 'lazy' : 'any')).join() ?? '';
    if (isSameSet && changed.every((id) => keysIn(before?.get(id)) === keysIn(graph.entities.get(id))))
      return changed;
    const [old, names] = [this.#relationNames, new Set<string>()];
    for (const { relations } of graph.entities.values())
      for (const { lazy, path } of relations)
        names.add(relationKey(path, 'any')).add(relationKey(path, lazy ? 'lazy' : 'any'));
    this.#relationNames = names;
    if (isSameSet)
      return [...changed, ...[...names, ...old].filter((key) => names.has(key) !== old.has(key))];
    this.#byName = new Map();
    for (const { name, id } of graph.entities.values())
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), id]);
    return 'all';
  }
}

function areAlike(a: Entity, b: Entity): boolean {
  const [these, those] = [membersOf(a), membersOf(b)];
  return (
    a.kind === b.kind &&
    a.setting.orm === b.setting.orm &&
    these.length === those.length &&
    these.every((member, at) => those[at] && isSameOutline(outlineOf(member, a), outlineOf(those[at], b)))
  );
}

function isSameOutline(a: MemberOutline, b: MemberOutline): boolean {
  for (const key in a) if (a[key as keyof MemberOutline] !== b[key as keyof MemberOutline]) return false;
  return true;
}
