import { expect, test } from 'vitest';
import { dependsOnOrm, importsOrm, readManifest } from '../../client/src/manifests';
import { packageManagerOf } from '../../client/src/tasks/package-manager';
import { testScriptsOf } from '../../client/src/tasks/test-scripts';
import { project } from '../support/project';

const manifestOf = (content) => readManifest(project({ 'package.json': content }).root);

test.each([
  [{ dependencies: { typeorm: '1' } }, true],
  [{ dependencies: { '@nestjs/typeorm': '11' } }, true],
  [{ devDependencies: { '@mikro-orm/postgresql': '6' } }, true],
  [{ dependencies: { 'mikro-orm': '6' } }, true],
  [{ peerDependencies: { 'sequelize-typescript': '2' } }, true],
  ['{ "dependencies": { "typeorm": "1", "half', true],
  ['\uFEFF{ "dependencies": { "typeorm": "1" } }', true],
  [{ dependencies: { sequelize: '6', 'typeorm-docs': '1' }, keywords: ['typeorm'] }, false],
  [{ dependencies: null }, false],
  ['[', false],
])('whether %j depends on an ORM: %s', async (content, expected) => {
  expect(dependsOnOrm(await manifestOf(content))).toBe(expected);
});

test('an import tells of an ORM, and a mention does not', () => {
  expect(importsOrm('import {\n  Entity,\n} from "@mikro-orm/decorators/legacy";')).toBe(true);
  expect(importsOrm("import { a } from './typeorm'; const orm = 'typeorm';")).toBe(false);
});

test.each([
  [{}, 'npm'],
  [{ 'pnpm-lock.yaml': '' }, 'pnpm'],
  [{ 'yarn.lock': '', 'api/bun.lock': '' }, 'bun'],
  [{ 'package.json': { packageManager: 'yarn@4.1.0' }, 'package-lock.json': '' }, 'yarn'],
  [{ 'package.json': { packageManager: 'something else@1' } }, 'npm'],
])('the package manager of a nested package in %j is %s', async (files, expected) => {
  const { path } = project({ '.git/HEAD': '', 'api/package.json': {}, ...files });
  expect(await packageManagerOf(path('api'))).toBe(expected);
});

test('test scripts are those that end, with "test" first', async () => {
  const scripts = {
    'test:e2e': 'a',
    'test:watch': 'b',
    testimonials: 'c',
    pretest: 'd',
    test: 'e',
    'test:x': 1,
  };
  expect(testScriptsOf(await manifestOf({ scripts }))).toEqual(['test', 'test:e2e']);
  expect(
    testScriptsOf(await manifestOf({ scripts: { test: 'echo "Error: no test specified" && exit 1' } })),
  ).toEqual([]);
});
