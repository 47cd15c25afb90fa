import ts from 'typescript';
import { innerScope } from '../../facts/extract/declarations';
import { declareTypeParameters, readType } from '../../facts/extract/types';
import type { Root, Shape } from '../outside/shape';
import type { Held, Unresolved } from './values';
import type { Walk } from './walk';

const MAX_STEPS = 8;

export function annotated(node: ts.TypeNode | undefined, walk: Walk): Held {
  if (!node || node.kind === ts.SyntaxKind.AnyKeyword || node.kind === ts.SyntaxKind.UnknownKeyword)
    return undefined;
  if (ts.isToken(node)) return { kind: 'other' };
  return { kind: 'unresolved', root: { kind: 'annotation', node, scope: walk.scope }, steps: [] };
}

/** A root without the file's tree in it, which the answers must not keep alive. */
function plainRoot(root: Unresolved['root'], walk: Walk): Root {
  if (root.kind !== 'annotation') return root;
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
  return { kind: 'unresolved', root: held.root, steps: [...held.steps, name] };
}

/** Looks up what was left unresolved. */
export function resolve(held: Held, walk: Walk): Held {
  if (held?.kind === 'self') return resolve(held.declared, walk);
  if (held?.kind !== 'unresolved') return held;
  const found = held.row ?? heldOf(walk.outside.shapeOf(plainRoot(held.root, walk), held.steps));
  if (found?.kind === 'row') held.row = Object.assign(found, { assigned: (held.assigned ??= []) });
  return found;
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
  const { name } = held.root;
  const imported = walk.outside.facts.scope.values.get(name);
  const exported = imported?.kind === 'import' ? imported.name : name;
  const mayBeEntity = exported === 'default' || walk.outside.isEntityName(exported.replace(/Schema$/, ''));
  return mayBeEntity ? resolve(held, walk) : undefined;
}

/** The package and name of an import, told without following it. */
export function importOf(held: Held, walk: Walk): { module: string; name: string } | undefined {
  if (held?.kind !== 'unresolved' || held.root.kind !== 'name') return undefined;
  const declaration = walk.outside.facts.scope.values.get(held.root.name);
  if (!declaration) return { module: '', name: [held.root.name, ...held.steps].join('.') };
  return declaration.kind === 'import'
    ? { module: declaration.module, name: held.steps.at(-1) ?? declaration.name }
    : undefined;
}

function heldOf(shape: Shape | undefined): Held {
  switch (shape?.kind) {
    case 'entity':
      return { kind: 'row', entity: shape.entity };
    case 'list':
      return { kind: 'list', item: heldOf(shape.item) };
    case 'array':
      return { ...shape, items: shape.items.map(heldOf) };
    case 'object':
      return {
        ...shape,
        entries: new Map(shape.entries.map(([key, value]) => [key, { value: heldOf(value) }])),
      };
    default:
      return shape;
  }
}
