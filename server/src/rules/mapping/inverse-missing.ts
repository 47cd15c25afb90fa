import { nearestName } from '../../findings/nearest-name';
import { findMember } from '../../model/navigate';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { lacksPath } from '../support/fields';
import { keyUsesIn, keyUsesOf, type KeyUse } from '../support/key-attributes';
import { declaredHere, looseName, nameOf } from '../support/names';
import { effectOfWrongInverse, loadsAnyway, mendInverse, type Side } from '../support/sides';

export const inverseMissing: MappingRule = {
  id: 'inverse-missing',
  summary: 'The inverse side names no property',
  severity: 'error',
  *checkSide(side, graph) {
    if (!side.named) yield* checkInverse(graph, side);
    for (const use of keyUsesOf(graph, side)) if (!use.column) yield* checkKey(graph, use);
  },
};

function* checkInverse(graph: GraphView, side: Side): Iterable<Problem> {
  const { entity, relation, target } = side;
  const { inverse } = relation;
  const isOmitted =
    relation.kind === 'one-to-many' &&
    !inverse &&
    !relation.inverseUnreadable &&
    relation.keyAttributes.length === 0;
  const isUnknown =
    inverse &&
    lacksPath(graph, target, inverse.value) &&
    !target.unmapped.some(({ value }) => value === inverse.value);
  if (!isOmitted && !isUnknown) return;
  const subject = nameOf(entity, relation);
  const { advice, fixes } = mendInverse(graph, side);
  const fault = inverse
    ? `names the inverse ${target.name}.${inverse.value}, which does not exist`
    : 'does not name its inverse';
  yield {
    span: inverse?.span ?? relation.span,
    subject,
    severity: loadsAnyway(side) ? 'warning' : 'error',
    message: `${subject} ${fault}, so ${effectOfWrongInverse(side, 'loading it will throw')}. ${advice}`,
    related: [{ span: target.span, message: `${target.name} is declared here` }],
    fixes,
  };
}

/** An undeclared key is idiomatic in Sequelize, so it counts only beside an attribute that was surely meant. */
function* checkKey(graph: GraphView, { entity, relation, key, holder }: KeyUse): Iterable<Problem> {
  if (!key.written || key.name === undefined || holder.open) return;
  const uses = keyUsesIn(graph, holder);
  const unused = key.candidates.filter((name) => !uses.some(({ column }) => column?.path === name));
  const free = holder.columns
    .filter(({ references, primary }) => !references && !primary)
    .map(({ path }) => path);
  const slip = nearestName(key.name, key.candidates);
  const meant = slip ?? unused[0] ?? free.find((name) => looseName(name) === looseName(key.name ?? ''));
  const column = meant === undefined ? undefined : findMember(holder, meant);
  if (!column) return;
  // Under `underscored` the key would be that attribute's own column.
  const isUnnamed = column.kind === 'column' && !column.name;
  if (isUnnamed && key.name.includes('_') && looseName(key.name) === looseName(column.path)) return;
  const subject = nameOf(entity, relation);
  yield {
    span: key.written,
    subject,
    severity: slip !== undefined && unused.includes(slip) ? 'error' : 'warning',
    message: `${subject} uses the key ${holder.name}.${key.name}, which is not declared, so Sequelize adds a second column and rows linked through ${column.path} are not found. Did you mean ${column.path}?`,
    related: [declaredHere(holder, column)],
    fixes: [
      {
        title: `Use the key ${column.path}`,
        safe: false,
        changes: [{ kind: 'rename', span: key.written, name: column.path }],
      },
    ],
  };
}
