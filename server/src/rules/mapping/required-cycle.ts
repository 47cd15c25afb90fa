import type { MappingRule } from '../rule';
import { cyclesAmong, describeCycle } from '../support/cycles';
import { sidesOf, type Side } from '../support/sides';

export const requiredCycle: MappingRule = {
  id: 'required-cycle',
  summary: 'Required keys form a cycle',
  severity: 'warning',
  *check(graph) {
    for (const cycle of cyclesAmong(sidesOf(graph).filter(isRequired))) {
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

/** A row may point at itself, so one entity alone is no cycle. */
function isRequired({ entity, relation, target }: Side): boolean {
  if (!relation.owner || relation.kind === 'many-to-many' || relation.opaque || entity === target)
    return false;
  if (entity.setting.behaviour.rejectsRequiredCycle) return relation.options.nullable?.value === false;
  return relation.nullable === false && relation.constrained && !relation.options.deferMode;
}
