import { it } from 'vitest';
import { newDatabase } from '../support/postgres';
import { expectScenarios } from './scenarios';

it.each([
  ['typeorm-1', 'node:test, compiled'],
  ['typeorm-1', 'Jest workers, ts-jest'],
  ['typeorm-1', 'Vitest vm threads'],
  ['typeorm-1', 'Mocha 12, ts-node'],
  ['typeorm-0.3', 'Jest in band, SWC'],
  ['typeorm-0.3', 'Vitest 5'],
  ['typeorm-0.3', 'node:test, compiled', { target: 'es2016' }],
  ['mikro-orm-6', 'Vitest forks'],
  ['mikro-orm-6', 'Jest 29, SWC'],
  ['mikro-orm-7', 'node:test, tsx'],
  ['mikro-orm-7', 'Vitest threads'],
  ['mikro-orm-7', 'Jest on ES modules'],
  ['sequelize', 'Mocha, tsx'],
  ['sequelize', 'node:test, compiled', { esm: true }],
  ['sequelize', 'Jest in band, SWC'],
])('finds the line, relation and test, and no look-alike: %s under %s', async (stack, runner, options) => {
  expectScenarios(stack, runner, await newDatabase(), options);
});
