import { pluralize } from 'inflection';
import { membersOf } from '../../model/navigate';
import { unclear, type OtherSide } from '../../orms/spelling';
import { instanceNameOf } from '../code';
import { isIdentifierName } from '../text/nodes';

/** The name that was asked for, else one after the entity that the new side leads to. */
export function nameOtherSide({ kind, owner, host, source }: OtherSide, wanted: string | undefined): string {
  const taken = new Set([
    ...membersOf(host).map(({ path }) => path),
    ...host.unmapped.map(({ value }) => value),
  ]);
  const addsColumn = owner && kind !== 'many-to-many' && source.relation.keyAttributes.length === 0;
  const isFree = (name: string): boolean =>
    isIdentifierName(name) &&
    !taken.has(name) &&
    !(addsColumn && !host.setting.behaviour.sharesKeyColumns && taken.has(`${name}Id`));
  if (wanted !== undefined) return isFree(wanted) ? wanted : unclear('the name is taken');

  const { entity, relation } = source;
  const plain = kind.endsWith('many') ? pluralize(instanceNameOf(entity)) : instanceNameOf(entity);
  const byRole = `${relation.path.split('.').at(-1)}${plain.charAt(0).toUpperCase()}${plain.slice(1)}`;
  const inTree = { parent: 'children', children: 'parent' }[relation.path];
  // With two relations between the same entities, the entity's name alone would not say which is meant.
  const isOnlyOne =
    host !== entity && entity.relations.filter(({ target }) => target.id === host.id).length === 1;
  const names = [
    ...(host === entity && inTree ? [inTree] : []),
    ...(isOnlyOne ? [plain] : []),
    byRole,
    `${byRole}2`,
  ];
  return names.find(isFree) ?? unclear('no name is free');
}
