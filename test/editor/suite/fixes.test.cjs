const assert = require('node:assert/strict');
const { describe, it } = require('mocha');
const { applyAction, cursorAt, eventually, execute, expectRules, replace, textOf } = require('./support.cjs');

const atMismatch = () => cursorAt('src/depot.ts', 'haul.ori¦gin)\n  arrivals');

describe('code actions', () => {
  it('point an inverse at the right property', async () => {
    await applyAction(await atMismatch(), /destination/, 'quickfix');
    assert.match(await textOf('src/depot.ts'), /haul\.destination\)\n {2}arrivals/);
    await expectRules('src/depot.ts', []);
  });

  it('create the missing side in the other file', async () => {
    await replace('src/haul.ts', '() => Truck)', "() => Truck, 'hauls')");
    await expectRules('src/haul.ts', ['inverse-missing']);
    await applyAction(await cursorAt('src/haul.ts', "'ha¦uls'"), /side to Truck/, 'quickfix');
    assert.match(
      await textOf('src/truck.ts'),
      /import \{ Haul \} from '\.\/haul';[^]*@OneToMany\(.*\n {2}hauls/,
    );
    await expectRules('src/haul.ts', []);
  });

  it('silence a line', async () => {
    await applyAction(await atMismatch(), /this line/, 'quickfix');
    assert.match(await textOf('src/depot.ts'), /\/\/ ormlens-disable-next-line inverse-mismatch/);
    await expectRules('src/depot.ts', []);
  });

  it('fix all that is safe, and nothing else', async () => {
    await replace('src/depot.ts', 'drivers!: Driver[]', 'drivers: Driver[] = []');
    await expectRules('src/depot.ts', ['inverse-mismatch', 'collection-array-initializer']);
    await execute('editor.action.codeAction', { kind: 'source.fixAll.ormlens', apply: 'first' });
    await expectRules('src/depot.ts', ['inverse-mismatch']);
    assert.match(await textOf('src/depot.ts'), /drivers!: Driver\[\];/);
  });

  it('add the inverse of a one-way relation', async () => {
    await applyAction(await cursorAt('src/haul.ts', 'tru¦ck!'), /side to Truck/, 'refactor');
    await eventually(async () =>
      assert.match(await textOf('src/truck.ts'), /@OneToMany\(\(\) => Haul, \(haul\) => haul\.truck\)/),
    );
    assert.match(await textOf('src/haul.ts'), /truck\.hauls/);
  });
});
