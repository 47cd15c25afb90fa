import { mikroOrmRelationFaults } from './mikro-orm-relations';
import { mikroOrmStructureFaults } from './mikro-orm-structure';
import { sequelizeFaults } from './sequelize';
import { typeormRelationFaults } from './typeorm-relations';
import { typeormStructureFaults } from './typeorm-structure';

/**
 * A fault is a mapping (see real-orm.ts) whose source marks each difference as `«faulty¦corrected»`, and:
 * - `rule`, `severity` (`error` if absent) and `says`: the finding, and the claim in its message;
 * - `harm`: what the faulty form comes to, as `stage: error` or as the JSON of the trial's value;
 * - `works`: the trial's value for the corrected form, where it has one.
 */
export const FAULTS = [
  ...typeormRelationFaults,
  ...typeormStructureFaults,
  ...mikroOrmRelationFaults,
  ...mikroOrmStructureFaults,
  ...sequelizeFaults,
];

export function formsOf(fault) {
  return ['$1', '$2'].map((side) => ({ ...fault, source: fault.source.replace(/«([^¦]*)¦([^»]*)»/g, side) }));
}
