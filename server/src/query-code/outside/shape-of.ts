import { asString, type Value } from '../../facts/values';
import type { Entity } from '../../model/entity';
import { identityOf } from '../../orms/reading/schema-class';
import { API_METHODS } from '../project/candidates';
import { lineageOf, type Lineage } from './classes';
import type { Context, Declared } from './declared';
import { withMembers } from './overrides';
import { ITEM, UNKNOWN_ENTITY, type Shape } from './shape';
import { resolveType } from './types';

/** Find options nest no deeper, and a larger constant is data. */
const LITERAL_DEPTH = 5;
const LITERAL_SIZE = 60;

export function entityOf(start: Declared | undefined, context: Context): Entity | undefined {
  const declared = start?.kind === 'typed' ? resolveType(start, context) : start;
  const value = declared?.kind === 'instance' ? declared.of : declared?.kind === 'value' && declared.value;
  const id = value ? identityOf(value, context)?.id : undefined;
  return id === undefined ? undefined : context.entity(id);
}

/** What an ORM would make of a value. */
export function shapeOf(start: Declared | undefined, context: Context, depth = 0): Shape | undefined {
  const declared = start?.kind === 'typed' ? resolveType(start, context) : start;
  if (!declared || depth > LITERAL_DEPTH) return undefined;
  switch (declared.kind) {
    case 'value':
      return shapeOfValue(declared.value, context, depth);
    case 'list':
      return { kind: 'list', item: shapeOf(declared.item, context, depth + 1) };
    case 'manager':
      return { kind: 'manager', orm: declared.orm };
    case 'builder':
    case 'repository': {
      const name = declared.of?.kind === 'value' ? asString(declared.of.value)?.value : undefined;
      const entity =
        name === undefined ? entityOf(declared.of, context) : context.entity(context.entityNamed(name) ?? '');
      const orm = declared.orm ?? entity?.setting.orm;
      if (orm === undefined) return undefined;
      const id = entity?.id ?? UNKNOWN_ENTITY;
      return declared.kind === 'builder'
        ? { kind: 'builder', orm, entity: id }
        : { kind: 'repository', orm, entity: id, isClass: false, overrides: [] };
    }
    case 'instance': {
      const entity = entityOf(declared, context);
      if (entity) return { kind: 'entity', entity: entity.id };
      const lineage = lineageOf(declared, context);
      const shape = lineage.base ? shapeOf(lineage.base, context, depth + 1) : { kind: 'other' as const };
      return shape?.kind === 'repository' ? withMembers(shape, namesIn(lineage), true) : shape;
    }
    case 'extended': {
      const shape = shapeOf(declared.base, context, depth);
      if (shape?.kind !== 'repository') return shape;
      const by = declared.by && context.evaluator.evaluate(declared.by);
      return by?.kind === 'object'
        ? withMembers(shape, [...by.entries.keys()], by.complete)
        : withMembers(shape, [], false);
    }
    case 'record': {
      const parts = declared.parts.map((part) => shapeOf(part, context, depth + 2));
      const shape = parts.find((part) => part?.kind === 'manager' || part?.kind === 'repository');
      // The facts of an interface leave out its methods.
      return shape?.kind === 'repository'
        ? withMembers(shape, namesOf(declared, context, depth), false)
        : (shape ?? (namesOf(declared, context, depth).includes(ITEM) ? undefined : { kind: 'other' }));
    }
    default:
      return { kind: 'other' };
  }
}

/** The members that a type declares in the project. */
function namesOf(start: Declared, context: Context, depth: number): string[] {
  const declared = start.kind === 'typed' ? resolveType(start, context) : start;
  if (declared?.kind === 'instance') return namesIn(lineageOf(declared, context));
  if (declared?.kind !== 'record' || depth > LITERAL_DEPTH) return [];
  return [...declared.names, ...declared.parts.flatMap((part) => namesOf(part, context, depth + 2))];
}

function namesIn({ classes }: Lineage): string[] {
  return classes.flatMap(({ of }) => of.facts.properties.map(({ name }) => name));
}

function shapeOfValue(value: Value, context: Context, depth: number): Shape | undefined {
  const entity = entityOf({ kind: 'value', value }, context);
  if (entity) {
    const classes =
      value.kind === 'class' ? lineageOf({ kind: 'instance', of: value, args: [] }, context).classes : [];
    const overrides = classes
      .flatMap(({ of }) => of.facts.statics.map(({ name }) => name))
      .filter((name) => API_METHODS.has(name));
    return { kind: 'repository', orm: entity.setting.orm, entity: entity.id, isClass: true, overrides };
  }
  const inner = (part: Value): Shape | undefined =>
    shapeOf({ kind: 'value', value: part }, context, depth + 1);
  switch (value.kind) {
    case 'constant':
      return { kind: 'constant', value: value.value };
    case 'external':
      return { kind: 'external', module: value.module, name: value.path.at(-1) ?? '' };
    case 'array':
      return value.items.length > LITERAL_SIZE
        ? undefined
        : { kind: 'array', items: value.items.map(inner), complete: value.complete };
    case 'object': {
      if (value.entries.size > LITERAL_SIZE) return undefined;
      const entries = [...value.entries].map(([key, entry]): [string, Shape | undefined] => [
        key,
        inner(entry.value()),
      ]);
      return { kind: 'object', entries, complete: value.complete };
    }
    case 'class':
    case 'function':
      return { kind: 'other' };
    default:
      return undefined;
  }
}
