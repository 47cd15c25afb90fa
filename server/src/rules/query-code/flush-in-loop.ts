import { concreteEntities } from '../support/per-graph';
import { relatedToLoop, subjectOf, type UsageRule } from './support';

export const flushInLoop: UsageRule = {
  id: 'flush-in-loop',
  summary: 'Changes are written once per item',
  severity: 'warning',
  *check({ graph, serving }) {
    for (const save of serving.flatMap(({ repeatedSaves }) => repeatedSaves)) {
      const { span, orm, method, loop } = save;
      const behaviour = concreteEntities(graph).find(({ setting }) => setting.orm === orm)?.setting.behaviour;
      if (!behaviour) continue;
      const { cost, advice, batches } = behaviour.queries.save;
      yield {
        span,
        subject: subjectOf(save, method),
        severity: batches ? 'warning' : 'info',
        message: `${method}() runs once per item of ${loop.items}, and ${cost}. ${advice}`,
        related: relatedToLoop(loop),
      };
    }
  },
};
