import type { Entity } from '../../model/entity';
import type { Problem } from '../rule';
import { declaredHere, nameOf } from './names';
import type { Side } from './sides';

/** Cycles among the given sides. Each side is in at most one, and sides that form any cycle yield at least one. */
export function cyclesAmong(sides: Side[]): [Side, ...Side[]][] {
  const leaving = new Map<Entity, Side[]>();
  for (const side of sides.toReversed())
    (leaving.get(side.entity) ?? leaving.set(side.entity, []).get(side.entity))?.push(side);
  const cycles: [Side, ...Side[]][] = [];
  for (const start of new Set(sides.map(({ entity }) => entity))) {
    // A depth-first walk that uses up each side, with its own stack, since chains can be long.
    const trail: Side[] = [];
    const depthOf = new Map([[start, 0]]);
    for (let at: Entity | undefined = start; at;) {
      const next: Side | undefined = leaving.get(at)?.pop();
      const depth = next && depthOf.get(next.target);
      if (!next) {
        depthOf.delete(at);
        at = trail.pop()?.entity;
      } else if (depth === undefined) {
        depthOf.set(next.target, trail.push(next));
        at = next.target;
      } else {
        const [first = next, ...rest] = [...trail.splice(depth), next];
        for (const { entity } of rest) depthOf.delete(entity);
        cycles.push([first, ...rest]);
        at = first.entity;
      }
    }
  }
  return cycles;
}

export function describeCycle(
  cycle: [Side, ...Side[]],
): Pick<Problem, 'subject' | 'related'> & { route: string } {
  const names = cycle.map(({ entity, relation }) => nameOf(entity, relation));
  return {
    subject: names.toSorted().join(', '),
    route: [...names, cycle[0].entity.name].join(' → '),
    related: cycle.slice(1).map(({ entity, relation }) => declaredHere(entity, relation)),
  };
}
