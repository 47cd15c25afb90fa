import { afterAll, describe, expect, test } from 'vitest';
import { DEPENDENCIES } from '../support/project';
import { ORM_STACKS, scratchIn } from '../support/stacks';
import { mikroOrmCases } from './cases/mikro-orm';
import { sequelizeCases } from './cases/sequelize';
import { typeormCases } from './cases/typeorm';
import { expectFix } from './fixing';
import { compile, runIn } from './real-orm';

const CASES = { typeorm: typeormCases, 'mikro-orm': mikroOrmCases, sequelize: sequelizeCases };

describe.each(ORM_STACKS)('%s', (stack) => {
  const orm = stack.replace(/-[\d.]+$/, '');
  const cases = Object.entries(CASES[orm]).filter(([, { stacks }]) => stacks?.includes(stack) ?? true);
  const scratch = scratchIn(stack);
  afterAll(scratch.remove);
  const folders = [];

  test.each(cases)('%s', (name, example) => {
    const type = example.isModule || stack === 'mikro-orm-7' ? 'module' : 'commonjs';
    const dependencies = DEPENDENCIES[stack] ?? DEPENDENCIES[orm];
    const files = typeof example.files === 'string' ? { 'app.ts': example.files } : example.files;
    const fixed = expectFix(stack, {
      ...example,
      files: { ...files, 'package.json': { type, dependencies } },
    });
    const folder = name.replace(/\W+/g, '-');
    for (const [file, text] of Object.entries(fixed)) scratch.write(`${folder}/${file}`, text);
    folders.push(folder);
  });

  test('every result type-checks against the ORM, and the ORM accepts its mappings', () => {
    expect(compile(scratch.root)).toEqual([]);
    const outcomes = runIn(stack, scratch, 'start-each.mjs', [orm, ...folders]);
    expect(outcomes).toEqual(Object.fromEntries(folders.map((folder) => [folder, 'started'])));
  });
});
