import type { Fix } from '../../findings/fix';
import { areKin } from '../../model/navigate';
import type { Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { keyUsesIn, type KeyUse } from '../support/key-attributes';
import { declaredHere, looseName, nameOf, refOf } from '../support/names';

// The inverse-mismatch rule for associations that are joined by a key attribute.

export function* checkKeyTarget(
  graph: GraphView,
  { entity, relation, key, holder, pointsAt, column }: KeyUse,
): Iterable<Problem> {
  const marked = graph.entities.get(column?.references?.id ?? '');
  if (
    !column?.references ||
    !marked ||
    !key.written ||
    areKin(marked, pointsAt) ||
    marked.table?.value === pointsAt.table?.value
  )
    return;
  const uses = keyUsesIn(graph, holder).filter((use) => use.column === column);
  // Either side may be the one that says so.
  const sides = [relation, ...uses.filter((use) => use.pointsAt === pointsAt).map((use) => use.relation)];
  const isPolymorphic =
    sides.some(({ constrained, filtered }) => !constrained || filtered) ||
    column.decorators.filter(({ value }) => value === 'ForeignKey').length > 1;
  if (isPolymorphic) return;
  const subject = nameOf(entity, relation);
  const isBackedUp = uses.some((use) => use.pointsAt === marked && use.entity === holder);
  if (isBackedUp && entity !== holder) {
    const fixes = key.candidates.map((name): Fix => ({
      title: `Use the key ${name}`,
      safe: false,
      changes: [{ kind: 'rename', span: key.written ?? relation.span, name }],
    }));
    const advice =
      key.candidates.length > 0
        ? `Did you mean ${key.candidates.join(' or ')}?`
        : `Name a key that points at ${pointsAt.name}.`;
    const message = `${subject} uses the key ${nameOf(holder, column)}, which points at ${marked.name}, so it will load the rows of the ${marked.name} that has the same id. ${advice}`;
    yield { span: key.written, subject, message, related: [declaredHere(holder, column)], fixes };
    return;
  }
  yield {
    span: column.references.span,
    subject: nameOf(holder, column),
    severity: 'warning',
    message: `${nameOf(holder, column)} is marked as a key to ${marked.name}, but ${subject} uses it for ${pointsAt.name}, so an association that names no key may pick it by mistake. Did you mean ${pointsAt.name}?`,
    related: [declaredHere(entity, relation)],
    fixes: [
      {
        title: `Point @ForeignKey at ${pointsAt.name}`,
        safe: false,
        changes: [{ kind: 'set-foreign-key', member: refOf(holder, column), target: pointsAt.id }],
      },
    ],
  };
}

export function* checkAmbiguousKey(graph: GraphView, use: KeyUse): Iterable<Problem> {
  const { entity, relation, key, holder, column } = use;
  // A many-to-many that names one of its two keys leaves the rest for the other.
  const isTaken = (name: string): boolean =>
    name !== column?.path && relation.keyAttributes.some((each) => each.written && each.name === name);
  if (!column || key.candidates.filter((name) => !isTaken(name)).length < 2 || relation.filtered) return;
  const byName = key.candidates.find((name) => looseName(name) === looseName(`${relation.path}Id`));
  if (byName === column.path) return;
  const sharing = keyUsesIn(graph, holder).filter(
    (each) =>
      each.entity === entity &&
      each.column === column &&
      each.relation.kind === relation.kind &&
      !each.relation.filtered,
  );
  const isRepeat =
    sharing.length > 1 && (sharing[0]?.key !== key || sharing.some((each) => each.key.written));
  const subject = nameOf(entity, relation);
  const lack = relation.keyAttributes.some(({ written }) => written) ? 'only one of its keys' : 'no key';
  const choices = byName === undefined ? key.candidates : [byName];
  yield {
    span: relation.target.span,
    subject,
    severity: byName !== undefined || isRepeat ? 'error' : 'info',
    message: `${subject} names ${lack}, and ${holder.name} has several that fit (${key.candidates.join(', ')}), so it will load by the first, ${column.path}. ${byName === undefined ? 'Name the key.' : `Did you mean ${byName}?`}`,
    related: [declaredHere(holder, column)],
    fixes:
      relation.kind === 'many-to-many'
        ? []
        : choices.map((property) => ({
            title: `Use the key ${property}`,
            safe: false,
            changes: [{ kind: 'set-inverse', member: refOf(entity, relation), property }],
          })),
  };
}
