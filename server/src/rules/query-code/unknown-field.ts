import { nearestName } from '../../findings/nearest-name';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import { findMember, membersOf } from '../../model/navigate';
import type { QueryCode } from '../../query-code/query-code';
import type { ModelName, PathName, ScopeName } from '../../query-code/summary/names';
import type { Site } from '../../query-code/summary/steps';
import { unknownField as inMappings } from '../mapping/unknown-field';
import type { Problem } from '../rule';
import { lacksPath } from '../support/fields';
import { keyUsesIn } from '../support/key-attributes';
import { looseName, suggestName } from '../support/names';
import { subjectOf, wordPattern, type QueryCodeRule } from './support';

export const unknownField: QueryCodeRule = {
  ...inMappings,
  *check(code) {
    const names = code.functions.map((summary) => summary.names);
    for (const name of strays(names.map(({ paths }) => paths))) yield* checkName(name, code);
    for (const model of strays(names.map(({ models }) => models))) yield* checkModel(model, code);
    for (const { scopes } of names) for (const name of scopes) yield* checkScope(name, code);
  },
};

/** Options that several entities' queries share may have a name that only one of them has. */
function strays<Name extends Site & { fits: boolean }>(lists: Name[][]): Name[] {
  const keyOf = ({ span }: Site): string => `${span.start} ${span.file}`;
  const misfits = lists.flatMap((names) => names.filter(({ fits }) => !fits));
  const starts = new Set(misfits.map(({ span }) => span.start));
  const fitting = new Set<string>();
  for (const names of starts.size > 0 ? lists : [])
    for (const name of names) if (name.fits && starts.has(name.span.start)) fitting.add(keyOf(name));
  return misfits.filter((name) => !fitting.has(keyOf(name)));
}

function* checkName(stray: PathName, { graph, shows }: QueryCode): Iterable<Problem> {
  const { name, span, prefix, option, accepts, mayBeColumn } = stray;
  const entity = graph.entities.get(stray.entity);
  // A document may be asked for any field.
  if (!entity || stray.isPassedOn || (entity.setting.database === 'mongodb' && accepts === 'member')) return;
  const path = prefix + name;
  const subject = subjectOf(stray, `${entity.name}.${path}`);
  const siblings = (accepts === 'relation' ? [...entity.relations, ...entity.embeds] : membersOf(entity))
    .filter((member) => member.path.startsWith(prefix))
    .map((member) => member.path.slice(prefix.length));
  const { advice, fixes } = suggestName(
    { value: name, span },
    siblings,
    `Name one of its ${accepts === 'relation' ? 'relations' : 'mapped properties'}.`,
  );
  if (findMember(entity, path)) {
    yield {
      span,
      subject,
      fixes,
      message: `${option} names ${entity.name}.${path}, which is a column and no relation, so the query will throw. ${advice}`,
    };
    return;
  }
  // An embeddable with no members is there to be filled at start-up.
  if (!lacksPath(graph, entity, path) || (prefix !== '' && siblings.length === 0)) return;
  if (accepts === 'relation' && shows(entity.setting.behaviour.queries.signs.addedRelations)) return;
  if (mayBeColumn && isColumnName(graph, entity, name)) return;
  const effect = mayBeColumn
    ? 'the query will fail unless the table has such a column'
    : 'the query will throw';
  yield {
    span,
    subject,
    fixes,
    severity: mayBeColumn && fixes.length === 0 ? 'warning' : 'error',
    message: `${option} names ${path}, which ${entity.name} does not map, so ${effect}. ${advice}`,
  };
}

function* checkModel(stray: ModelName, { graph, shows }: QueryCode): Iterable<Problem> {
  const [entity, model] = [graph.entities.get(stray.entity), graph.entities.get(stray.model)];
  if (!entity || !model || entity.open || entity.opaque) return;
  // The ORM matches a model by its name.
  const mayLead = entity.relations.some(
    ({ target }) => target.status !== 'entity' || target.name === model.name,
  );
  if (mayLead || shows(entity.setting.behaviour.queries.signs.addedRelations)) return;
  yield {
    span: stray.span,
    subject: subjectOf(stray, `${entity.name} includes ${model.name}`),
    message: `${entity.name} has no relation to ${model.name}, so this include will throw. Declare one, or nest the include under a model that has one.`,
  };
}

/** Loosely, since a naming strategy may be out of sight, and the database folds the case of bare names. */
function isColumnName(graph: EntityGraph, entity: Entity, name: string): boolean {
  const kin = [...graph.entities.values()].filter(
    (each) => each === entity || (each.table && each.table.value === entity.table?.value),
  );
  return kin.some((each) =>
    [
      ...each.columns.map((column) => column.name?.value ?? column.path),
      ...each.relations.flatMap(({ path, joinColumns }) => [
        `${path}Id`,
        ...joinColumns.map((column) => column.name?.value),
      ]),
      ...keyUsesIn(graph, each).map(({ key }) => key.name),
      each.inheritance?.discriminatorColumn,
    ].some((column) => column !== undefined && looseName(column) === looseName(name)),
  );
}

function* checkScope(scope: ScopeName, { graph, shows }: QueryCode): Iterable<Problem> {
  const { name, span } = scope;
  const entity = graph.entities.get(scope.entity);
  const { scope: kind, signs } = entity?.setting.behaviour.queries ?? {};
  if (!entity || !kind || entity.open || entity.opaque || name === 'defaultScope') return;
  // A filter also applies to the entities that a query joins.
  const owners = kind.rejectsUnknown ? [entity] : [...graph.entities.values()];
  const known = owners.flatMap(({ scopes }) => scopes.map((each) => each.name));
  if (known.includes(name)) return;
  // Where some are added in code or cannot be read, only a slip for a known name is certain enough.
  if (
    (known.length === 0 || shows(signs?.addedScopes)) &&
    (nearestName(name, known) === undefined || shows(declarationOf(name)))
  )
    return;
  const { advice, fixes } = suggestName({ value: name, span }, known, `Name one of its ${kind.word}s.`);
  yield {
    span,
    subject: subjectOf(scope, `${entity.name} ${kind.word} ${name}`),
    fixes,
    message: `${entity.name} has no ${kind.word} called ${name}, so ${kind.rejectsUnknown ? 'this will throw' : 'this has no effect'}. ${advice}`,
  };
}

function declarationOf(name: string): RegExp {
  const word = wordPattern(name);
  return new RegExp(
    `\\badd(?:Filter|Scope)\\(\\s*(?:\\{\\s*name:\\s*)?['"\`]${word}|${word}['"]?\\s*:\\s*\\{[^}]*\\bcond\\b`,
  );
}
