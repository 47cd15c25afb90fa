import type { Relation } from '../../model/member';
import { isRelation, targetOf } from '../../model/navigate';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { keyUsesOf } from '../support/key-attributes';
import { declaredHere, nameOf } from '../support/names';
import {
  effectOfWrongInverse,
  fittingInverses,
  loadsAnyway,
  mendInverse,
  OPPOSITE,
  type Side,
} from '../support/sides';
import { checkAmbiguousKey, checkKeyTarget } from './inverse-mismatch-keys';

export const inverseMismatch: MappingRule = {
  id: 'inverse-mismatch',
  summary: 'The other side points at another class or property',
  severity: 'error',
  *checkSide(side, graph) {
    const { named, other } = side;
    if (other) yield* checkOtherProperty(graph, side, other);
    else if (named && isRelation(named)) yield* checkOtherClass(graph, side, named);
    for (const use of keyUsesOf(graph, side))
      yield* use.key.written ? checkKeyTarget(graph, use) : checkAmbiguousKey(graph, use);
  },
};

function* checkOtherClass(graph: GraphView, side: Side, named: Relation): Iterable<Problem> {
  const { entity, relation, target } = side;
  const back = targetOf(graph, named);
  // A view or a second entity on the same table shares its keys.
  if (!back || entity.kind === 'view' || (back.table && back.table.value === entity.table?.value)) return;
  const subject = nameOf(entity, relation);
  const { advice, fixes } = mendInverse(graph, side);
  const joinsByKey =
    named.owner !== false && named.kind !== 'many-to-many' && relation.kind !== 'many-to-many';
  const effect = effectOfWrongInverse(
    side,
    joinsByKey ? `it will load the rows of the ${back.name} that has the same id` : 'loading it will throw',
  );
  // Without a constraint, one key column may serve several classes on purpose.
  const isLikelyMeant = !relation.owner && !named.constrained && !entity.setting.behaviour.validatesInverses;
  yield {
    span: relation.inverse?.span ?? relation.span,
    subject,
    severity: loadsAnyway(side) || isLikelyMeant ? 'warning' : 'error',
    message: `${subject} names ${nameOf(target, named)} as its inverse, but that leads to ${back.name} and not to ${entity.name}, so ${effect}. ${advice}`,
    related: [declaredHere(target, named)],
    fixes,
  };
}

function* checkOtherProperty(graph: GraphView, side: Side, other: Relation): Iterable<Problem> {
  const { entity, relation, target } = side;
  const rival = entity.relations.find(({ path }) => path === other.inverse?.value);
  // A filtered collection, or one of a subclass, is a second view of the same key.
  if (!rival || rival === relation || relation.filtered || rival.target.id !== relation.target.id) return;
  if (other.kind !== OPPOSITE[relation.kind] || other.owner === relation.owner) return;
  // Where the rival disowns the other side too, the side without the key reports the fault.
  if (relation.owner && rival.inverse && rival.inverse.value !== other.path) return;
  const subject = nameOf(entity, relation);
  const [better] = fittingInverses(graph, side);
  const isNamedByBetter = better?.inverse?.value === relation.path;
  const { advice, fixes } = mendInverse(graph, side);
  const common = {
    span: relation.inverse?.span ?? relation.span,
    subject,
    related: [declaredHere(target, other)],
  };
  if (relation.owner) {
    yield {
      ...common,
      fixes,
      severity: 'warning',
      message: `${subject} names ${nameOf(target, other)} as its inverse, but that is mapped by ${nameOf(entity, rival)}, so it will not hold these rows. ${advice}`,
    };
    return;
  }
  // A many-to-many that no owner names does not load at all, which is inverse-undeclared's.
  if (relation.kind === 'many-to-many' && entity.setting.behaviour.needsInverseOnOwner && !isNamedByBetter)
    return;
  yield {
    ...common,
    fixes: better ? fixes : [],
    severity: !better ? 'info' : isNamedByBetter ? 'error' : 'warning',
    message: `${subject} is mapped by ${nameOf(target, other)}, whose inverse is ${nameOf(entity, rival)}, so it will load the ${rival.path}. ${better ? advice : 'Remove it unless a second name for the same rows is meant.'}`,
  };
}
