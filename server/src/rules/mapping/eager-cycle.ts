import type { Fix } from '../../findings/fix';
import type { MappingRule } from '../rule';
import { cyclesAmong, describeCycle } from '../support/cycles';
import { nameOf, refOf } from '../support/names';
import { sidesOf } from '../support/sides';

export const eagerCycle: MappingRule = {
  id: 'eager-cycle',
  summary: 'Eager relations or default scopes form a cycle',
  severity: 'error',
  *check(graph) {
    const eager = sidesOf(graph).filter(
      ({ entity, relation }) => relation.eager && entity.setting.behaviour.overflowsOnEagerCycle,
    );
    for (const cycle of cyclesAmong(eager)) {
      const [{ entity, relation }] = cycle;
      const { route, ...rest } = describeCycle(cycle);
      const fixes = cycle
        .filter((side) => side.relation.options.eager)
        .map((side): Fix => ({
          title: `Stop loading ${nameOf(side.entity, side.relation)} eagerly`,
          safe: false,
          changes: [{ kind: 'remove-option', member: refOf(side.entity, side.relation), option: 'eager' }],
        }));
      yield {
        ...rest,
        fixes,
        span: relation.eager ?? relation.span,
        message: `Eager loading runs in a circle (${route}), so ${entity.setting.behaviour.label} will refuse to start or overflow the stack on a find. Load one of them on request.`,
      };
    }
  },
};
