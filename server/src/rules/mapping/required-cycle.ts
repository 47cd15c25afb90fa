import type { MappingRule } from '../rule';
import { cyclesAmong, describeCycle } from '../support/cycles';
import { sidesWhere, type Side } from '../support/sides';

const notNullSides = sidesWhere(
  ({ owner, nullable, options }) =>
    owner === true && (nullable === false || options.nullable?.value === false),
);

export const requiredCycle: MappingRule = {
  id: 'required-cycle',
  summary: 'Required keys form a cycle',
  severity: 'warning',
  *checkGraph(graph) {
    for (const cycle of cyclesAmong(graph, notNullSides(graph).filter(isRequired))) {
      const [{ entity, relation }] = cycle;
      const { label, rejectsRequiredCycle } = entity.setting.behaviour;
      const { route, ...rest } = describeCycle(cycle);
      const effect = rejectsRequiredCycle
        ? `${label} will refuse to start`
        : 'no first row can be inserted, unless a constraint is deferred';
      yield {
        ...rest,
        span: relation.span,
        severity: rejectsRequiredCycle ? 'error' : 'warning',
        message: `Required keys run in a circle (${route}), so ${effect}. Make one of them nullable.`,
      };
    }
  },
};

function isRequired({ entity, relation, target, other }: Side): boolean {
  if (entity.kind === 'view' || relation.kind === 'many-to-many' || relation.opaque) return false;
  // This check looks at the relation's option alone, whatever the column and the constraint say.
  if (entity.setting.behaviour.rejectsRequiredCycle) return relation.options.nullable?.value === false;
  // A row may point at itself, and two owners of one relation are another rule's.
  if (entity === target || other?.owner) return false;
  return relation.nullable === false && relation.constrained && !relation.options.deferMode;
}
