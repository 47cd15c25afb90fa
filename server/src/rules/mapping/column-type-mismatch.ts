import type { MappingRule } from '../rule';
import { nameOf, refOf } from '../support/names';
import { concreteEntities } from '../support/per-graph';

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
  *check(graph) {
    for (const entity of concreteEntities(graph)) {
      const { behaviour, compiler } = entity.setting;
      for (const column of entity.columns) {
        const { type, loadsAs, columnType } = column;
        if (!type || column.opaque) continue;
        if (
          column.untyped &&
          type.reflected === 'Object' &&
          behaviour.needsReflectedType &&
          compiler.emitDecoratorMetadata
        ) {
          const subject = nameOf(entity, column);
          const cause = !type.span
            ? 'has no type annotation'
            : type.admitsNull || type.admitsUndefined
              ? 'has a union type'
              : 'has an object type';
          const canInfer = TYPE_NAMES[type.element] !== undefined && !type.many;
          yield {
            span: type.span ?? column.span,
            subject,
            severity: 'error',
            message: `${subject} names no column type and ${cause}, which reflects as Object, so ${behaviour.label} will refuse to start. State the column's type.`,
            fixes: canInfer
              ? [
                  {
                    title: "State the column's type",
                    safe: false,
                    changes: [{ kind: 'add-column-type', member: refOf(entity, column) }],
                  },
                ]
              : [],
          };
        } else if (loadsAs && loadsAs !== type.element && type.many === false) {
          const [declared, loaded] = [TYPE_NAMES[type.element], TYPE_NAMES[loadsAs]];
          if (!declared || !loaded) continue;
          const subject = nameOf(entity, column);
          const effect =
            declared === 'number' && loaded === 'string'
              ? 'adding 1 to 5 gives "51"'
              : `code that treats it as a ${declared} goes wrong`;
          yield {
            span: type.span ?? column.span,
            subject,
            message: `${subject} is typed as ${declared}, but a ${columnType?.name} column loads as a ${loaded}, so ${effect}. Type it as ${loaded}, or convert it on loading.`,
            fixes: [
              {
                title: `Change the type to ${loaded}`,
                safe: false,
                changes: [{ kind: 'set-type', member: refOf(entity, column), type: loaded }],
              },
            ],
          };
        }
      }
    }
  },
};
