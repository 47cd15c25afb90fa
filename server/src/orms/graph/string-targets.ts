import path from 'node:path';
import type { Entity } from '../../model/entity';
import type { DeclaredType, EntityId } from '../../model/member';
import { membersOf } from '../../model/navigate';
import { cached } from '../../source/cached';
import type { Layout } from '../../source/layout';
import { isTestFile, isWithin, relativePath } from '../../source/paths';
import type { Draft } from '../orm';

/** Finds the entity that a string names. Names repeat, so the nearest wins, and a tie is no answer. */
export class StringTargets {
  #byName?: Map<string, Entity[]>;

  constructor(
    private readonly drafts: ReadonlyMap<EntityId, Draft>,
    private readonly layout: Layout,
  ) {}

  find(name: string, from: Entity, type: DeclaredType | undefined): Entity | undefined {
    this.#byName ??= byName(this.drafts.values());
    const named = this.#byName.get(name)?.filter(({ setting }) => setting.orm === from.setting.orm) ?? [];
    const { file } = from.span;
    const folder = path.dirname(file);
    const { packages, root } = this.layout;
    const isInPackage = ({ setting }: Entity): boolean =>
      setting.packageFolder === from.setting.packageFolder;
    const isInReach = ({ span }: Entity): boolean =>
      packages.reachOf(packages.of(file)).has(packages.of(span.file));
    const isFromFactory = ({ local, span }: Entity): boolean =>
      local && !isTestFile(relativePath(root, span.file));
    const nearestFirst: ((entity: Entity) => boolean)[] = [
      ({ id }) => id === from.id,
      ({ id }) => id === type?.elementClass?.id,
      ({ span }) => span.file === file,
      ({ span, local }) => path.dirname(span.file) === folder && (!local || from.local),
      ({ span, local }) => from.local && local && isWithin(folder, span.file),
      (entity) => !entity.local && isInPackage(entity),
      (entity) => isFromFactory(entity) && isInPackage(entity),
      (entity) => !entity.local && isInReach(entity),
      (entity) => isFromFactory(entity) && isInReach(entity),
      // A library may name an entity that the application declares.
      ({ local, span }) => !local && packages.reachOf(packages.of(span.file)).has(packages.of(file)),
    ];
    for (const isNear of nearestFirst) {
      const near = named.filter(isNear);
      if (near.length === 1) return near[0];
      // A factory may declare one entity in each of its branches. The fullest has every member that the others do.
      const areBranches = near.every((each) => isFromFactory(each) && each.span.file === near[0]?.span.file);
      if (near.length > 1)
        return areBranches ? near.sort((a, b) => membersOf(b).length - membersOf(a).length)[0] : undefined;
    }
    return undefined;
  }
}

function byName(drafts: Iterable<Draft>): Map<string, Entity[]> {
  const index = new Map<string, Entity[]>();
  for (const { entity, aliases } of drafts)
    for (const name of new Set([entity.name, ...aliases])) cached(index, name, () => []).push(entity);
  return index;
}
