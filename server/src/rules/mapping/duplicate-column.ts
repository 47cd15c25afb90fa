import { isRelation } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { nameClashesIn } from '../support/name-clashes';
import { declaredHere, nameOf } from '../support/names';

export const duplicateColumn: MappingRule = {
  id: 'duplicate-column',
  summary: 'Two properties map one column',
  severity: 'error',
  *checkEntity(entity) {
    for (const { name, member, earlier } of nameClashesIn(entity)) {
      // Clashes between embeds are the embeddable rule's.
      if (member.path.includes('.') || earlier.path.includes('.')) continue;
      const subject = nameOf(entity, member);
      const advice =
        isRelation(earlier) && !isRelation(member)
          ? `If it only mirrors the key, give it persist: false.`
          : 'Give one of them another column.';
      const message = `${subject} and ${nameOf(entity, earlier)} both map the column "${name.value}", so ${entity.setting.behaviour.duplicateColumn}. ${advice}`;
      yield { span: name.written ?? member.span, subject, message, related: [declaredHere(entity, earlier)] };
    }
  },
  *checkSide({ entity, relation }) {
    const column =
      relation.keyAttributes.length > 0 && entity.columns.find(({ path }) => path === relation.path);
    if (!column || !column.decorators.some(({ value }) => value === 'Column')) return;
    const subject = nameOf(entity, relation);
    yield {
      span: relation.span,
      subject,
      message: `${subject} is both an attribute and an association, so ${entity.setting.behaviour.label} will refuse to start. Give the key an attribute of its own.`,
    };
  },
};
