import type { MappingRule } from '../rule';
import { nameClashesIn } from '../support/name-clashes';
import { declaredHere, nameOf } from '../support/names';

export const embeddable: MappingRule = {
  id: 'embeddable',
  summary: 'Embedded columns collide, or the class is no embeddable',
  severity: 'error',
  *checkEntity(entity) {
    for (const embed of entity.embeds) {
      const { status, name, span, declaration } = embed.target;
      if (status !== 'not-entity') continue;
      const subject = nameOf(entity, embed);
      const related = declaration && [{ span: declaration, message: `${name} is declared here` }];
      yield {
        span,
        subject,
        related,
        message: `${subject} embeds ${name}, which is not marked as embeddable, so ${entity.setting.behaviour.label} will refuse to start. Add @Embeddable() to ${name}.`,
      };
    }
    for (const { name, member, earlier } of nameClashesIn(entity)) {
      const embed = [member, earlier]
        .map(({ path }) => entity.embeds.find((each) => path.startsWith(`${each.path}.`)))
        .find(Boolean);
      if (!embed) continue;
      const message = `${entity.name}.${member.path} and ${entity.name}.${earlier.path} both map the column "${name.value}", so ${entity.setting.behaviour.duplicateColumn}. Give ${embed.path} a prefix of its own.`;
      yield {
        span: embed.options.prefix?.span ?? embed.span,
        subject: nameOf(entity, embed),
        message,
        related: [declaredHere(entity, earlier)],
      };
    }
  },
};
