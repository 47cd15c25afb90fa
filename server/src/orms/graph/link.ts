import type { Entity } from '../../model/entity';
import type { Unresolved } from '../../model/graph';
import type { EntityId } from '../../model/member';
import { membersOf } from '../../model/navigate';
import type { Layout } from '../../source/layout';
import type { Draft, Links } from '../orm';
import { StringTargets } from './string-targets';
import { resolveTargets } from './targets';

export interface Linked {
  draft: Draft;
  entity: Entity;
  unresolved: Unresolved[];
  /** The entities that its relations go through. */
  pivots: (EntityId | undefined)[];
  /** The entities that linking looked at, itself included; absent until it is linked. */
  restsOn?: Set<EntityId>;
}

type ById<T> = ReadonlyMap<EntityId, T>;

/**
 * Joins the drafts into entities that point at each other. The drafts stay as they are, and so does each
 * entity of `before` that rests on no changed draft.
 */
export function linkDrafts(drafts: ById<Draft>, before: ById<Linked>, layout: Layout): ById<Linked> {
  const changed = changedSince(before, drafts);
  const isCurrent = (linked: Linked): boolean => changed !== undefined && !restsOnAny(linked, changed);
  const strings = new StringTargets(drafts, layout);
  const resolved = (draft: Draft): Linked => {
    const { entity, unresolved } = resolveTargets(draft, drafts, strings);
    return { draft, entity, unresolved, pivots: pivotsOf(entity) };
  };
  const all = new Map<EntityId, Linked>();
  drafts.forEach((draft, id) => {
    const known = before.get(id);
    all.set(id, known && isCurrent(known) ? known : resolved(draft));
  });

  function link(linked: Linked): void {
    if (linked.restsOn) return;
    const restsOn = (linked.restsOn = new Set([linked.entity.id]));
    const links: Links = {
      get(id) {
        if (id === undefined) return undefined;
        restsOn.add(id);
        return all.get(id)?.entity;
      },
      linked(entity) {
        const other = all.get(entity.id);
        if (other) link(other);
        for (const id of other?.restsOn ?? []) restsOn.add(id);
        return entity;
      },
    };
    linked.draft.link(linked.entity, links);
  }

  all.forEach(link);
  return all;
}

/**
 * Absent where all must be linked anew: a target may now mean another entity, or the change bears on a
 * pivot entity, which the relations through it alter as they are linked.
 */
function changedSince(before: ById<Linked>, drafts: ById<Draft>): Set<EntityId> | undefined {
  if (before.size !== drafts.size) return undefined;
  const changed = new Set<EntityId>();
  for (const [id, draft] of drafts) {
    const known = before.get(id);
    if (known?.draft !== draft) {
      if (!known || identityOf(known.draft) !== identityOf(draft)) return undefined;
      if (pivotsOf(draft.entity).length > 0) return undefined;
      changed.add(id);
    }
  }
  const isTouched = (linked: Linked | undefined): boolean => restsOnAny(linked, changed);
  for (const linked of before.values())
    if (linked.pivots.some((id) => isTouched(linked) || isTouched(before.get(id ?? '')))) return undefined;
  return changed;
}

function restsOnAny(linked: Linked | undefined, ids: ReadonlySet<EntityId>): boolean {
  for (const id of linked?.restsOn ?? []) if (ids.has(id)) return true;
  return false;
}

function pivotsOf({ relations }: Entity): (EntityId | undefined)[] {
  return relations.filter(({ joinTable }) => joinTable?.pivot).map(({ joinTable }) => joinTable?.pivot?.id);
}

/** All that decides whether a target means this entity. */
function identityOf({ entity, aliases }: Draft): string {
  const { name, kind, local, setting } = entity;
  return [name, kind, setting.orm, setting.packageFolder, local && membersOf(entity).length, ...aliases].join(
    '\0',
  );
}
