import type { Entity } from '../../model/entity';
import type { Column, DeclaredType } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { nameOf, refOf, withArticle } from '../support/names';
import { descendantsOf } from '../support/referrers';

const TYPE_NAMES: Partial<Record<string, string>> = {
  string: 'string',
  number: 'number',
  bigint: 'bigint',
  boolean: 'boolean',
  date: 'Date',
};

export const columnTypeMismatch: MappingRule = {
  id: 'column-type-mismatch',
  summary: 'The loaded value is not of the declared type',
  severity: 'warning',
  *checkEntity(entity, graph) {
    const { behaviour, compiler } = entity.setting;
    for (const column of entity.columns) {
      const { type, untyped, loadsAs } = column;
      if (!type || column.opaque) continue;
      if (
        untyped &&
        compiler.emitDecoratorMetadata &&
        behaviour.unusableReflections.includes(type.reflected)
      ) {
        if (!isTypedBySubclass(graph, entity, column)) yield withoutType(entity, column, type);
      } else if (loadsAs && loadsAs !== type.element && type.many === false)
        yield* withOtherType(entity, column, type);
    }
  },
};

/** In a single table, a column that is the key of any subclass's relation takes its type from that. */
function isTypedBySubclass(graph: GraphView, { inheritance }: Entity, { path }: Column): boolean {
  const root = inheritance?.root === undefined ? undefined : graph.entities.get(inheritance.root);
  return (root ? descendantsOf(graph, root) : []).some(
    (each) =>
      each.inheritance?.root === root?.id && each.columns.some((own) => own.path === path && !own.untyped),
  );
}

function withoutType(entity: Entity, column: Column, type: DeclaredType): Problem {
  const subject = nameOf(entity, column);
  const isUnion = type.reflected === 'Object' && (type.admitsNull === true || type.admitsUndefined === true);
  const cause = !type.span ? 'a property without an annotation' : isUnion ? 'its union type' : 'its type';
  const reflected = type.reflected === 'class' ? type.elementClass?.name : type.reflected;
  const canInfer = TYPE_NAMES[type.element] !== undefined && !type.many;
  const member = refOf(entity, column);
  return {
    span: type.span ?? column.span,
    subject,
    severity: 'error',
    message: `${subject} names no column type, and ${cause} reflects as ${reflected}, so ${entity.setting.behaviour.label} will refuse to start. State the column's type.`,
    fixes: canInfer
      ? [{ title: "State the column's type", safe: false, changes: [{ kind: 'add-column-type', member }] }]
      : [],
  };
}

function* withOtherType(entity: Entity, column: Column, type: DeclaredType): Iterable<Problem> {
  const [declared, loaded] = [TYPE_NAMES[type.element], TYPE_NAMES[column.loadsAs ?? '']];
  if (!declared || !loaded) return;
  const subject = nameOf(entity, column);
  const effect =
    declared === 'number' && loaded === 'string' && column.columnType?.name !== 'uuid'
      ? 'adding 1 to 5 gives "51"'
      : `code that treats it as a ${declared} goes wrong`;
  const member = refOf(entity, column);
  yield {
    span: type.span ?? column.span,
    subject,
    message: `${subject} is typed as ${declared}, but ${withArticle(`${column.columnType?.name} column`)} loads as a ${loaded}, so ${effect}. Type it as ${loaded}, or convert it on loading.`,
    fixes: [
      {
        title: `Change the type to ${loaded}`,
        safe: false,
        changes: [{ kind: 'set-type', member, type: loaded }],
      },
    ],
  };
}
