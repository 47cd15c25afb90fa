import { apiOf } from '../orm/api';
import { rowsOfLink } from '../orm/relations';
import { INSTANCE, REPOSITORY, UNKNOWN_ENTITY } from '../outside/shape';
import type { FunctionId } from '../summary/summary';
import { importOf, plainRoot, step } from '../walk/resolve';
import { isNothing, unresolved, type Held } from '../walk/values';
import type { Walk } from '../walk/walk';

/** A method of a value, as far as declared types lead to it. */
export function methodOf(receiver: Held, name: string): Held {
  const ofClass = (id: string, steps: string[]): Held =>
    id === UNKNOWN_ENTITY ? undefined : unresolved({ kind: 'class', id }, steps);
  switch (receiver?.kind) {
    case 'link':
      return methodOf(rowsOfLink(receiver), name);
    case 'row':
      return ofClass(receiver.entity, [INSTANCE, name]);
    case 'repository':
      if (receiver.isClass) return ofClass(receiver.entity, [name]);
      return apiOf(receiver.orm).repositoryOption
        ? ofClass(receiver.entity, [REPOSITORY, name])
        : receiver.extension?.entries.get(name)?.value;
    case 'either':
      return {
        kind: 'either',
        options: receiver.options.flatMap((option) => (isNothing(option) ? [] : [methodOf(option, name)])),
      };
    default:
      return step(receiver, name);
  }
}

/** The function of the project that a value is. One that can lead to no query is found only `anywhere`. */
export function calleeOf(held: Held, walk: Walk, anywhere = false): FunctionId | undefined {
  if (held?.kind === 'function') return held.id;
  if (held?.kind === 'either') {
    const ids = new Set(held.options.map((option) => calleeOf(option, walk, anywhere)));
    return ids.size === 1 ? [...ids][0] : undefined;
  }
  const root =
    held?.kind === 'unresolved' && importOf(held, walk)?.module !== ''
      ? plainRoot(held.root, walk)
      : undefined;
  return root && held?.kind === 'unresolved' ? walk.outside.calleeOf(root, held.steps, anywhere) : undefined;
}

/** Whether a subclass of the receiver's declared class has a method of that name, which may run instead. */
export function mayBeOverridden(method: Held, walk: Walk): boolean {
  if (method?.kind === 'either') return method.options.some((option) => mayBeOverridden(option, walk));
  if (method?.kind !== 'unresolved') return false;
  const [root, name] = [plainRoot(method.root, walk), method.steps.at(-1)];
  return (
    root !== undefined &&
    name !== undefined &&
    walk.outside.isOverridden(root, method.steps.slice(0, -1), name)
  );
}
