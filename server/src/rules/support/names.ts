import type { Span } from '../../findings/finding';
import type { Fix, MemberRef } from '../../findings/fix';
import { nearestName } from '../../findings/nearest-name';
import type { Entity } from '../../model/entity';
import type { Member, Written } from '../../model/member';

/** `Depot.arrivals`. An inherited member goes by the class that declares it, which is where the user will look. */
export function nameOf(entity: Entity, member: Member): string {
  const isInherited = member.style !== 'schema' && entity.ancestors.includes(member.declaredIn);
  const declarer = isInherited ? /#([^#~]*)[^#]*$/.exec(member.declaredIn)?.[1] : undefined;
  return `${declarer || entity.name}.${member.path}`;
}

export function refOf(entity: Entity, member: Member): MemberRef {
  return { entity: entity.id, path: member.path };
}

export function declaredHere(entity: Entity, member: Member): { span: Span; message: string } {
  return { span: member.span, message: `${nameOf(entity, member)} is declared here` };
}

/** The end of a message, and the fix, for a name that names nothing. */
export function suggestName(
  written: Written<string>,
  candidates: Iterable<string>,
  otherwise: string,
): { advice: string; fixes: Fix[] } {
  const name = nearestName(written.value, candidates);
  return name === undefined ? { advice: otherwise, fixes: [] } : renameTo(written, name);
}

export function renameTo(written: Written<string>, name: string): { advice: string; fixes: Fix[] } {
  return {
    advice: `Did you mean ${name}?`,
    fixes: [
      { title: `Change to ${name}`, safe: false, changes: [{ kind: 'rename', span: written.span, name }] },
    ],
  };
}

/** What `groupId`, `group_id` and `group.id` have in common. */
export function looseName(name: string): string {
  return name.replace(/[._]/g, '').toLowerCase();
}

/** `an int`, `a Depot`. The first letter decides, but for the likes of `User` and `one-to-one`. */
export function withArticle(noun: string): string {
  return `${/^(?!one|u[^aeiou][aeiou]|uuid)[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;
}
