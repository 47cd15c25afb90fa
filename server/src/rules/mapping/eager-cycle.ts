import type { Fix } from '../../findings/fix';
import type { MappingRule } from '../rule';
import { cyclesAmong, describeCycle } from '../support/cycles';
import { nameOf, refOf, withArticle } from '../support/names';
import { sidesWhere, type Side } from '../support/sides';

const eagerSides = sidesWhere(({ eager }) => eager !== undefined);

export const eagerCycle: MappingRule = {
  id: 'eager-cycle',
  summary: 'Eager relations or default scopes form a cycle',
  severity: 'error',
  *checkGraph(graph) {
    const eager = eagerSides(graph).filter(
      (side) => side.entity.setting.behaviour.overflowsOnEagerCycle || isRejectedPair(side),
    );
    for (const cycle of cyclesAmong(graph, eager)) {
      const [{ entity, relation }] = cycle;
      const { route, ...rest } = describeCycle(cycle);
      const effect = cycle.some(isRejectedPair)
        ? `${entity.setting.behaviour.label} will refuse to start`
        : `finding ${withArticle(entity.name)} overflows the stack`;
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
        message: `Eager loading runs in a circle (${route}), so ${effect}. Load one of them on request.`,
      };
    }
  },
};

function isRejectedPair({ entity, other }: Side): boolean {
  return entity.setting.behaviour.rejectsEagerPair && other?.eager !== undefined;
}
