import type { Span } from '../../findings/finding';
import { orms } from '../../orms/registry';
import { ITEM, RESULT } from '../outside/shape';
import { resolveOwner } from '../walk/resolve';
import { unresolved, type Held, type Link, type Unresolved } from '../walk/values';
import type { Walk } from '../walk/walk';
import { targetOf } from './relations';

const UNWRAPPING = new Set([RESULT, ...orms.flatMap(({ queries }) => queries.wrappers?.unwrappers ?? [])]);

/** A relation of a value that is only declared, as `team.members` or `team.members.getItems()` of a parameter. */
export function declaredRelation(held: Unresolved, span: Span, walk: Walk): Link | undefined {
  const { steps } = held;
  const at = steps.findLastIndex((step) => !UNWRAPPING.has(step));
  const name = steps[at];
  if (name === undefined || steps[at + 1] === RESULT || !walk.outside.isRelationName(name, 'any'))
    return undefined;
  const row = ownerOf(shortened(held, steps.length - at), name, span, walk);
  const member = row?.kind === 'row' ? walk.outside.member(row.entity, name) : undefined;
  return row?.kind === 'row' && member?.target ? { kind: 'link', row, member, span } : undefined;
}

/** Declared types do not lead through an ORM's collections, but the mappings do. */
function ownerOf(owner: Unresolved, name: string, span: Span, walk: Walk): Held {
  const row = resolveOwner(owner, name, 'any', walk);
  if (row?.kind === 'row' || owner.steps.at(-1) !== ITEM) return row;
  const collection = declaredRelation(shortened(owner, 1), span, walk);
  const rows = collection && targetOf(collection, undefined);
  return rows?.kind === 'list' ? rows.item : undefined;
}

function shortened({ root, steps, argument }: Unresolved, by: number): Unresolved {
  const whole =
    argument && argument.path.length >= by ? { ...argument, path: argument.path.slice(0, -by) } : undefined;
  return unresolved(root, steps.slice(0, -by), whole);
}
