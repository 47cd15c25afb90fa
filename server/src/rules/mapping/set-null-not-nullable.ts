import type { MappingRule } from '../rule';
import { nameOf, refOf, withArticle } from '../support/names';

export const setNullNotNullable: MappingRule = {
  id: 'set-null-not-nullable',
  summary: 'ON DELETE SET NULL on a required key',
  severity: 'error',
  *checkSide({ entity, relation, target }) {
    if (relation.onDelete?.value !== 'set null' || relation.nullable !== false || !relation.constrained)
      return;
    const subject = nameOf(entity, relation);
    const parent = relation.owner ? target : entity;
    const effect =
      entity.setting.database === 'mysql'
        ? 'MySQL refuses the foreign key'
        : `deleting ${withArticle(parent.name)} that is in use will fail`;
    const canMend = relation.keyAttributes.length === 0 && relation.nullableWritten !== undefined;
    const member = refOf(entity, relation);
    yield {
      span: relation.onDelete.span,
      subject,
      message: `${subject} sets its key to null on delete, but the key is required, so ${effect}. Make the key nullable, or choose another rule.`,
      fixes: canMend
        ? [
            {
              title: 'Make the key nullable; it needs a migration',
              safe: false,
              changes: [
                { kind: 'set-nullable', member, nullable: true },
                { kind: 'set-type-nullable', member, nullable: true },
              ],
            },
          ]
        : [],
    };
  },
};
