import type { Entity } from '../../model/entity';
import type { Column } from '../../model/member';
import type { InheritedProperty } from '../reading/entity-base';
import { implicitColumn, parseColumnType } from '../reading/members';
import type { ModelOptions } from './model-options';
import { columnName } from './naming';

/** Adds the key, the timestamps and the version, which Sequelize supplies unless the model maps them. */
export function addImplicitColumns(
  entity: Entity,
  { flag, text, underscored }: ModelOptions,
  properties: InheritedProperty[],
): void {
  const add = (path: string, type: string, rest: Partial<Column>): void => {
    if (entity.columns.some((column) => column.path === path)) return;
    // The class may list it, for the compiler's sake.
    const listed = properties.find(({ property }) => property.facts.name === path)?.property;
    const place = listed && {
      span: listed.facts.span,
      declaration: listed.facts.declaration,
      declaredIn: listed.declaredIn,
      isField: listed.facts.form === 'field',
    };
    entity.columns.push(
      implicitColumn(path, columnName(path, underscored), entity, {
        columnType: parseColumnType(type),
        ...place,
        ...rest,
      }),
    );
  };
  // `@ForeignKey` alone makes no attribute, so such an `id` is still Sequelize's own.
  const markedId = entity.columns.find(
    ({ path, decorators }) => path === 'id' && decorators.every(({ value }) => value === 'ForeignKey'),
  );
  if (markedId && !entity.columns.some(({ primary }) => primary))
    Object.assign(markedId, { primary: true, nullable: false });
  // A key that cannot be seen may be there all the same.
  const mayHaveKey = entity.open || entity.columns.some(({ primary, opaque }) => primary || opaque);
  if (!entity.columns.some(({ primary }) => primary))
    add('id', 'int', mayHaveKey ? { stored: false, primary: true } : { primary: true, nullable: false });

  const addOptional = (option: string, isOn: boolean | undefined, type: string, nullable: boolean): void => {
    if (isOn === false || flag(option, true) === false) return;
    add(text(option) ?? option, type, isOn ? { nullable } : { stored: false });
  };
  const timestamps = flag('timestamps', true);
  addOptional('createdAt', timestamps, 'timestamptz', false);
  addOptional('updatedAt', timestamps, 'timestamptz', false);
  addOptional(
    'deletedAt',
    timestamps === false ? false : flag('paranoid', false) && timestamps,
    'timestamptz',
    true,
  );
  addOptional('version', flag('version', false), 'int', false);
}
