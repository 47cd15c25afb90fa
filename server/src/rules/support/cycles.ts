import { groupBy } from '../../findings/group-by';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Problem } from '../rule';
import { declaredHere, nameOf } from './names';
import type { Side } from './sides';

type Cycle = [Side, ...Side[]];

interface Step {
  from: Entity;
  side: Side;
}

/** Cycles among the given sides. Sides that form any cycle yield at least one. */
export function cyclesAmong(graph: EntityGraph, sides: Side[]): Cycle[] {
  const steps = sides.flatMap((side) => holdersOf(graph, side.entity).map((from): Step => ({ from, side })));
  const leaving = groupBy(steps, ({ from }) => from);
  const cycles: Cycle[] = [];
  for (const start of leaving.keys()) {
    // A depth-first walk that uses up each step, with its own stack, since chains can be long.
    const trail: Step[] = [];
    const depthOf = new Map([[start, 0]]);
    for (let at: Entity | undefined = start; at;) {
      const next: Step | undefined = leaving.get(at)?.shift();
      const depth = next && depthOf.get(next.side.target);
      if (!next) {
        depthOf.delete(at);
        at = trail.pop()?.from;
      } else if (depth === undefined) {
        depthOf.set(next.side.target, trail.push(next));
        at = next.side.target;
      } else {
        const [first = next, ...rest] = [...trail.splice(depth), next];
        for (const { from } of rest) depthOf.delete(from);
        cycles.push([first.side, ...rest.map(({ side }) => side)]);
        at = first.from;
      }
    }
  }
  return cycles;
}

/** In a single table, a class has the relations of its subclasses too. */
function holdersOf(graph: EntityGraph, entity: Entity): Entity[] {
  if (entity.inheritance?.strategy !== 'single-table') return [entity];
  const bases = entity.ancestors.flatMap((id) => graph.entities.get(id) ?? []);
  return [entity, ...bases.filter(({ inheritance }) => inheritance?.root === entity.inheritance?.root)];
}

export function describeCycle(cycle: Cycle): Pick<Problem, 'subject' | 'related'> & { route: string } {
  const names = cycle.map(({ entity, relation }) => nameOf(entity, relation));
  return {
    subject: names.toSorted().join(', '),
    route: [...names, (cycle.at(-1) ?? cycle[0]).target.name].join(' → '),
    related: cycle.slice(1).map(({ entity, relation }) => declaredHere(entity, relation)),
  };
}
