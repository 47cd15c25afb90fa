import type { MappingRule } from '../rule';
import { declaredHere, nameOf } from '../support/names';
import { reportsForPair } from '../support/sides';

export const cascadeRemove: MappingRule = {
  id: 'cascade-remove',
  summary: 'Removal cascades to a parent or a shared target',
  severity: 'warning',
  *checkSide({ entity, relation, target, other }) {
    if (!relation.cascade.remove) return;
    const { label, removesShared, rejectsRemovalOnBothSides } = entity.setting.behaviour;
    const [subject, span] = [nameOf(entity, relation), relation.cascade.written ?? relation.span];
    if (rejectsRemovalOnBothSides && other?.cascade.remove) {
      const reportsPair = relation.owner === other.owner ? reportsForPair(relation, other) : relation.owner;
      if (!reportsPair && other.inverse?.value === relation.path) return;
      const message = `${subject} and ${nameOf(target, other)} both cascade removal, so ${label} will refuse to start. Keep it on one side only.`;
      yield { span, subject, message, severity: 'error', related: [declaredHere(target, other)] };
    } else if (relation.kind === 'many-to-one' || relation.kind === 'many-to-many') {
      const isUnconditional =
        removesShared === 'always' ||
        (removesShared === 'parent-or-loaded' && relation.kind === 'many-to-one');
      const loss = `removing one ${entity.name}${isUnconditional ? '' : ` with ${relation.path} loaded`} deletes ${relation.kind === 'many-to-one' ? 'its' : 'each'} ${target.name}, which others may share`;
      const when = removesShared === 'next-major' ? `from ${label} 1 on, ` : '';
      const severity =
        removesShared === 'always' ? 'error' : removesShared === 'next-major' ? 'info' : 'warning';
      yield {
        span,
        subject,
        severity,
        message: `${subject} cascades removal, so ${when}${loss}. Leave removal out of the cascade.`,
      };
    }
  },
};
