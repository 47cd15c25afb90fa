import type { Orm } from '../orm';
import { behaviourOf } from './behaviour';
import { readModel } from './entity';
import { queries } from './queries';
import { spelling } from './spelling';

export const sequelize: Orm = {
  name: 'sequelize',
  isModule: (module) => /^sequelize(?:-typescript)?(?:\/|$)/.test(module),
  isVersionedBy: (name) => name === 'sequelize-typescript',
  setUp: { mention: /sequelize/i, options: ['define'], strategies: {} },
  behaviourOf,
  spelling,
  queries,
  entityDecorators: ['Table'],
  schemaFunctions: [],
  baseClasses: ['Model'],
  read: readModel,
};
