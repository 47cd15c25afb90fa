import type { Change } from '../../findings/fix';
import type { MappingRule } from '../rule';
import { declaredHere, nameOf, refOf } from '../support/names';

export const ignoredOption: MappingRule = {
  id: 'ignored-option',
  summary: 'An option that the ORM ignores on that side',
  severity: 'info',
  *checkSide({ entity, relation, target, other }) {
    if (relation.owner !== false || relation.kind === 'many-to-many') return;
    const { label, ignoredWithoutKey } = entity.setting.behaviour;
    for (const name of ignoredWithoutKey) {
      const decorator = relation.decorators.find(({ value }) => value === name);
      const option = relation.options[name];
      const span = decorator?.span ?? option?.key;
      if (!span) continue;
      const [subject, what, member] = [
        nameOf(entity, relation),
        decorator ? `@${name}` : name,
        refOf(entity, relation),
      ];
      const isInEffect =
        decorator !== undefined ||
        (option?.value !== undefined && option.value === other?.options[name]?.value);
      const change: Change = decorator
        ? { kind: 'remove-decorator', member, decorator: name }
        : { kind: 'remove-option', member, option: name };
      yield {
        span,
        subject: `${subject} ${what}`,
        message: `${label} ignores ${what} on ${subject}, since that side has no key column. ${isInEffect || !other ? 'Remove it.' : `To take effect it belongs on ${nameOf(target, other)}.`}`,
        related: other && [declaredHere(target, other)],
        // Removing an option that the owner lacks would erase what the author wanted.
        fixes: [{ title: `Remove ${what}`, safe: isInEffect, changes: [change] }],
      };
    }
  },
};
