import type { EntityId } from '../../model/member';
import { isNothing, optionsOf, type Held, type Source } from '../walk/values';
import type { Walk } from '../walk/walk';

export function applyScopes(model: Extract<Source, { kind: 'repository' }>, args: Held[], walk: Walk): Held {
  for (const arg of args.flatMap(optionsOf)) {
    // An object is `{ method: [name, …] }`, or find options.
    for (const each of arg?.kind === 'array' ? arg.items : [arg]) {
      const method = each?.kind === 'object' ? each.entries.get('method')?.value : undefined;
      const name = method?.kind === 'array' ? method.items[0] : each;
      if (name?.kind === 'constant') noteScopeNames(name, model.entity, walk);
    }
  }
  return { ...model, scopes: args.every(isNothing) ? 'none' : 'unknown' };
}

/** Reads a name, a list of names, or an object with names as its keys. */
export function noteScopeNames(held: Held, entity: EntityId, walk: Walk): void {
  for (const value of walk.replaying ? [] : optionsOf(held)) {
    for (const item of value?.kind === 'array' ? value.items : [value]) {
      if (item?.kind === 'constant' && typeof item.value === 'string' && item.span)
        walk.names.scopes.push({ ...walk.site(item.span), entity, name: item.value });
    }
    for (const [name, { key }] of value?.kind === 'object' ? value.entries : [])
      if (key) walk.names.scopes.push({ ...walk.site(key), entity, name });
  }
}
