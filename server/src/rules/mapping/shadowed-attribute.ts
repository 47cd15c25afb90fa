import { membersOf } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { nameOf, refOf } from '../support/names';

export const shadowedAttribute: MappingRule = {
  id: 'shadowed-attribute',
  summary: 'A class field hides the attribute that it maps',
  severity: 'error',
  *checkEntity(entity) {
    const { behaviour, compiler } = entity.setting;
    if (!behaviour.usesPrototypeAccessors) return;
    for (const member of membersOf(entity).filter(({ isField }) => isField)) {
      const subject = nameOf(entity, member);
      const initializer = member.initializers.find(({ place }) => place === 'field');
      // An array in a to-many property is collection-array-initializer's.
      if (initializer && member.kind === 'column' && member.stored) {
        const effect = compiler.useDefineForClassFields
          ? 'it always reads as its initial value'
          : 'each new instance overwrites the loaded value with it';
        const message = `${subject} is a class field with an initial value, so ${effect}. Write "declare ${member.path}", and give the value to @Default.`;
        yield { span: initializer.span, subject, message };
      } else if (!initializer && compiler.useDefineForClassFields) {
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
