import type { Finding, Place, Span } from '../findings/finding';
import type { Entity } from '../model/entity';
import type { Member } from '../model/member';
import { labelOf, membersOf } from '../model/navigate';

/** A finding, as a diagram shows it. Advice is left out. */
export interface Mark {
  kind: 'error' | 'warning' | 'n-plus-one';
  rule: string;
  message: string;
}

export interface MarkFinder {
  ofMember(entity: Entity, member: Member): Mark[];
  /** What is reported in a class, but in none of its members. */
  ofClass(entity: Entity): Mark[];
}

export function markFinder(findings: Finding[], locate: (span: Span) => Place | undefined): MarkFinder {
  const faults = findings.filter(({ severity, measurement }) => severity !== 'info' && !measurement);
  const faultyFiles = new Set(faults.map(({ file }) => file));
  const loops = findings.filter(({ rule }) => rule === 'n-plus-one');
  const faultsIn = (span: Span): Finding[] => {
    const place = faultyFiles.has(span.file) && locate(span);
    return place ? faults.filter((finding) => startsIn(place, finding)) : [];
  };
  return {
    ofMember(entity, member) {
      const label = labelOf(entity, member);
      // An implicit member has no declaration of its own, and points at its class.
      const own = member.style === 'implicit' ? [] : faultsIn(member.declaration);
      return [...own, ...loops.filter(({ measurement }) => measurement?.relation === label)].map(toMark);
    },
    ofClass(entity) {
      const written = membersOf(entity).filter(({ style }) => style !== 'implicit');
      const inMembers = new Set(written.flatMap(({ declaration }) => faultsIn(declaration)));
      return faultsIn(entity.declaration)
        .filter((finding) => !inMembers.has(finding))
        .map(toMark);
    },
  };
}

function toMark({ rule, message, severity, measurement }: Finding): Mark {
  return { kind: measurement ? 'n-plus-one' : severity === 'error' ? 'error' : 'warning', rule, message };
}

function startsIn(outer: Place, { file, line, column }: Place): boolean {
  const isAfterStart = line > outer.line || (line === outer.line && column >= outer.column);
  const isBeforeEnd = line < outer.endLine || (line === outer.endLine && column < outer.endColumn);
  return file === outer.file && isAfterStart && isBeforeEnd;
}
