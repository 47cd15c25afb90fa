import ts from 'typescript';
import { innerScope } from '../../facts/extract/declarations';
import { declareTypeParameters, readType } from '../../facts/extract/types';
import { newBuilder } from '../orm/builder';
import { BASE, INSTANCE, ITEM, RESULT, UNKNOWN_ENTITY, type Root, type Shape } from '../outside/shape';
import type { Argument } from '../summary/terms';
import { Scope } from './scope';
import { unresolved, type Closure, type Held, type Unresolved } from './values';
import type { Walk } from './walk';

const MAX_STEPS = 8;
/** The keywords that may stand for a row or for options. */
const ANYTHING = new Set([
  ts.SyntaxKind.AnyKeyword,
  ts.SyntaxKind.UnknownKeyword,
  ts.SyntaxKind.ObjectKeyword,
]);

/** `of` is the function whose signature has the annotation, if that is not where the walk stands. */
export function annotated(node: ts.TypeNode | undefined, walk: Walk, of?: Closure): Held {
  if (!node || ANYTHING.has(node.kind)) return undefined;
  if (ts.isToken(node)) return { kind: 'other' };
  const scope = of ? new Scope(of.scope, of.node) : walk.scope;
  return unresolved({ kind: 'annotation', node, scope }, []);
}

/** An annotation outranks a value that is itself only declared. It is still the same argument. */
export function asDeclared(given: Held, declared: Held): Held {
  if (!declared || (given && given.kind !== 'unresolved')) return given;
  if (!given?.argument) return declared;
  return declared.kind === 'unresolved'
    ? unresolved(declared.root, declared.steps, given.argument, given.span)
    : given;
}

/** A root without the file's tree in it, which the answers must not keep alive. */
export function plainRoot(root: Unresolved['root'], walk: Walk): Root | undefined {
  if (root.kind !== 'annotation') return root.kind === 'name' || root.kind === 'class' ? root : undefined;
  let plain = plainRoots.get(root);
  if (!plain) plainRoots.set(root, (plain = typeOf(root, walk)));
  return plain;
}

const plainRoots = new WeakMap<object, Root>();

function typeOf(root: Extract<Unresolved['root'], { kind: 'annotation' }>, walk: Walk): Root {
  const scope = innerScope(walk.outside.facts.scope);
  declareTypeParameters(root.scope, scope);
  const parameters = root.scope.typeParameters.map(({ name }) => name.text);
  return {
    kind: 'type',
    type: readType(root.node, scope, walk),
    text: `<${parameters.join()}>${root.node.getText(walk.tree)}`,
  };
}

export function step(held: Held, name: string): Held {
  if (held?.kind === 'self') return step(held.declared, name);
  if (held?.kind !== 'unresolved' || held.steps.length >= MAX_STEPS) return undefined;
  const { root, steps, argument } = held;
  const part =
    name === BASE ? argument : name === RESULT || name === INSTANCE ? undefined : below(argument, name);
  return unresolved(root, steps.concat(name), part);
}

export function below(argument: Argument | undefined, name: string): Argument | undefined {
  return (
    argument && { position: argument.position, path: argument.path.concat(name), defaults: argument.defaults }
  );
}

/** Looks up what was left unresolved. */
export function resolve(held: Held, walk: Walk): Held {
  if (held?.kind === 'self') return resolve(held.declared, walk);
  if (held?.kind !== 'unresolved') return held;
  if (held.found) return held.found;
  const root = plainRoot(held.root, walk);
  if (!root) return held.root.kind === 'plain' && held.steps.length === 0 ? { kind: 'other' } : undefined;
  const found = heldOf(walk.outside.shapeOf(root, held.steps), held.argument);
  if (found?.kind === 'row') found.assigned = held.assigned ??= [];
  if (found?.kind === 'row' || found?.kind === 'builder') held.found = found;
  return found?.kind === 'repository' && found.entity === UNKNOWN_ENTITY ? { ...found, of: [held] } : found;
}

/** Resolves an object only if some entity has a relation of that name, and of that sort. */
export function resolveOwner(held: Held, property: string, sort: 'lazy' | 'any', walk: Walk): Held {
  const isWorthIt =
    (held?.kind === 'unresolved' || held?.kind === 'self') && walk.outside.isRelationName(property, sort);
  const row = isWorthIt ? resolve(held, walk) : undefined;
  return row?.kind === 'row' ? row : held;
}

/** Resolves an imported name only if an entity goes by it, since most are of classes that no query needs. */
export function resolveEntity(held: Held, walk: Walk): Held {
  if (held?.kind !== 'unresolved' || held.root.kind !== 'name' || held.steps.length > 0)
    return resolve(held, walk);
  const imported = walk.outside.importOf(held.root);
  const exported = typeof imported === 'object' ? imported.name : held.root.name;
  const mayBeEntity = exported === 'default' || walk.outside.isEntityName(exported.replace(/Schema$/, ''));
  return mayBeEntity ? resolve(held, walk) : undefined;
}

/** The package and name of an import, told without following it. */
export function importOf(held: Held, walk: Walk): { module: string; name: string } | undefined {
  if (held?.kind !== 'unresolved' || held.root.kind !== 'name') return undefined;
  const imported = walk.outside.importOf(held.root);
  if (imported === 'global') return { module: '', name: [held.root.name, ...held.steps].join('.') };
  return imported && { module: imported.module, name: held.steps.at(-1) ?? imported.name };
}

function heldOf(shape: Shape | undefined, argument?: Argument): Held {
  switch (shape?.kind) {
    case 'entity':
      return { kind: 'row', entity: shape.entity, argument };
    case 'list':
      return { kind: 'list', item: heldOf(shape.item, below(argument, ITEM)), argument };
    case 'builder':
      return { ...newBuilder(shape.orm, shape.entity, undefined), loads: undefined, filters: true };
    case 'array':
      return { ...shape, items: shape.items.map((item) => heldOf(item)) };
    case 'object':
      return {
        ...shape,
        entries: new Map(shape.entries.map(([key, value]) => [key, { value: heldOf(value) }])),
      };
    default:
      return shape;
  }
}
