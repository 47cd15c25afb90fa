import type { RepeatQuestion } from '../../database/repeats';
import type { JoinColumn } from '../../model/member';
import { otherSideOf } from '../../model/navigate';
import type { Keying } from '../support/index-by';
import { descendantsOf } from '../support/referrers';
import type { Setup } from './compare';
import { columnNamesOf } from './member-claims';

/** A keying in the database's terms; absent where one of its columns is unknown or missing. */
export function questionOf(keying: Keying, setup: Setup): RepeatQuestion | undefined {
  const { entity, field, fixed } = keying;
  const table = setup.comparison.found.get(entity.id);
  if (!table) return undefined;
  const columnsOf = (fields: string[]): string[] | undefined => {
    const names = columnNamesOf(entity, fields)?.map((name) => setup.lookupFor(entity).column(table, name));
    return names?.every((name) => table.columns.has(name)) ? names : undefined;
  };
  const [key, within] = [columnsOf([field.value]), columnsOf(fixed)];
  if (!key || !within) return undefined;
  const question = { table, key, within: within.filter((name) => !key.includes(name)) };
  const through = linksOf(keying, setup, columnsOf);
  const { strategy, root, discriminatorColumn } = entity.inheritance ?? {};
  if (strategy !== 'single-table' || root === entity.id) return { ...question, through };
  const [column] = (discriminatorColumn && columnsOf([discriminatorColumn])) || [];
  const classes = [entity, ...descendantsOf(setup.comparison.graph, entity)].filter(
    ({ kind }) => kind === 'table',
  );
  const values = classes.map(({ inheritance }) => inheritance?.discriminatorValue?.value);
  return column && values.every((value) => value !== undefined)
    ? { ...question, through, only: { column, values } }
    : undefined;
}

function linksOf(
  { collection }: Keying,
  { comparison: { graph }, lookupFor }: Setup,
  columnsOf: (fields: string[]) => string[] | undefined,
): RepeatQuestion['through'] {
  if (collection?.relation.kind !== 'many-to-many') return undefined;
  const { owner, relation } = collection;
  const joinTable = relation.joinTable ?? otherSideOf(graph, owner, relation)?.joinTable;
  const table = joinTable?.name && lookupFor(owner).table(joinTable.schema, joinTable.name.value);
  if (!joinTable || !table) return undefined;
  const sides = [joinTable.ownerColumns, joinTable.targetColumns];
  const [near = [], far = []] = relation.joinTable ? sides : sides.reverse();
  const linkName = ({ name }: JoinColumn): string => lookupFor(owner).column(table, name?.value ?? '');
  const referenced = columnsOf(far.map(({ referencedPath }) => referencedPath ?? ''));
  const isKnown = [near, far].every(
    (side) => side.length > 0 && side.every((each) => table.columns.has(linkName(each))),
  );
  if (!isKnown || referenced?.length !== far.length) return undefined;
  return {
    table,
    within: near.map(linkName),
    on: far.map((each, at) => [linkName(each), referenced[at] as string]),
  };
}
