import { afterAll, describe, expect, test } from 'vitest';
import { DEPENDENCIES } from '../support/project';
import { ORM_STACKS, scratchIn } from '../support/stacks';
import { mikroOrmCases } from './cases/mikro-orm';
import { sequelizeCases } from './cases/sequelize';
import { typeormCases } from './cases/typeorm';
import { expectFix } from './fixing';
import { compile, runIn } from './real-orm';

const CASES = { typeorm: typeormCases, 'mikro-orm': mikroOrmCases, sequelize: sequelizeCases };

const keepsSchema = ({ safe, inverseOf, title }) => safe || inverseOf || title === 'Add | null';

describe.each(ORM_STACKS)('%s', (stack) => {
  const orm = stack.replace(/-[\d.]+$/, '');
  const cases = Object.entries(CASES[orm]).filter(([, { stacks }]) => stacks?.includes(stack) ?? true);
  const scratch = scratchIn(stack);
  afterAll(scratch.remove);
  const folders = { before: [], after: [] };

  test.each(cases)('%s', (name, example) => {
    const type = example.isModule || stack === 'mikro-orm-7' ? 'module' : 'commonjs';
    const manifest = { type, dependencies: DEPENDENCIES[stack] ?? DEPENDENCIES[orm] };
    const files = typeof example.files === 'string' ? { 'app.ts': example.files } : example.files;
    const states = expectFix(stack, { ...example, files: { ...files, 'package.json': manifest } });
    for (const state of keepsSchema(example) ? ['before', 'after'] : ['after']) {
      const folder = `${state}/${name.replace(/\W+/g, '-')}`;
      for (const [file, text] of Object.entries(states[state])) scratch.write(`${folder}/${file}`, text);
      folders[state].push(folder);
    }
  });

  test('every result type-checks and starts, and no safe fix, new inverse or added null alters the schema', () => {
    expect(compile(scratch.root).filter((problem) => !problem.startsWith('before'))).toEqual([]);
    const outcomes = runIn(stack, scratch, 'start-each.mjs', [orm, ...folders.before, ...folders.after]);
    for (const folder of folders.after) expect.soft(outcomes[folder].error, folder).toBeUndefined();
    // Some mappings have no schema to keep, since the ORM refuses them until they are fixed.
    const started = folders.before.filter((folder) => outcomes[folder].schema);
    expect(started.length).toBeGreaterThan(folders.before.length / 2);
    for (const folder of started)
      expect.soft(outcomes[folder.replace('before', 'after')], folder).toEqual(outcomes[folder]);
  });
});
