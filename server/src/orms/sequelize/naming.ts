import { pluralize, underscore } from 'inflection';

/** Sequelize derives names with the same library. `underscored` is absent where it cannot be read. */
export function columnName(attribute: string, underscored: boolean | undefined): string | undefined {
  const changed = underscore(attribute);
  return underscored === undefined && changed !== attribute ? undefined : underscored ? changed : attribute;
}

export function tableName(
  model: string,
  frozen: boolean | undefined,
  underscored: boolean | undefined,
): string | undefined {
  return frozen === undefined ? undefined : frozen ? model : columnName(pluralize(model), underscored);
}
