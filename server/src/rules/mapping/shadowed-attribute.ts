import { membersOf } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { nameOf, refOf } from '../support/names';
import { concreteEntities } from '../support/per-graph';

export const shadowedAttribute: MappingRule = {
  id: 'shadowed-attribute',
  summary: 'A class field hides the attribute that it maps',
  severity: 'error',
  *check(graph) {
    for (const entity of concreteEntities(graph)) {
      const { behaviour, compiler } = entity.setting;
      if (!behaviour.usesPrototypeAccessors || !compiler.useDefineForClassFields) continue;
      for (const member of membersOf(entity)) {
        if (!member.isField || member.initializers.some(({ place }) => place === 'field')) continue;
        const subject = nameOf(entity, member);
        yield {
          span: member.span,
          subject,
          message: `${subject} is a class field, and useDefineForClassFields is on, so it hides ${behaviour.label}'s value and reads as undefined. Write "declare ${member.path}".`,
          fixes: [
            {
              title: 'Add declare',
              safe: true,
              changes: [{ kind: 'add-declare', member: refOf(entity, member) }],
            },
          ],
        };
      }
    }
  },
};
