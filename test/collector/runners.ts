import { nodeFor } from '../support/stacks';
import { tool } from './scratch';

const TEST = 'test/app.test.ts';
const COMPILED = 'out/test/app.test.js';
const NODE_22 = nodeFor('mikro-orm-7');

const fromGlobals = (names) =>
  Object.entries({
    describe: 'describe',
    it: 'it',
    beforeEach: 'beforeEach',
    afterEach: 'afterEach',
    ...names,
  })
    .map(([name, value]) => `export const ${name} = globalThis.${value};\n`)
    .join('');
const JEST_LIKE = fromGlobals({
  beforeAll: 'beforeAll',
  afterAll: 'afterAll',
  concurrently: 'it.concurrent',
});
const MOCHA = fromGlobals({ beforeAll: 'before', afterAll: 'after', concurrently: 'it' });
const NODE_TEST = `export { describe, it, it as concurrently, before as beforeAll, after as afterAll, beforeEach, afterEach } from 'node:test';`;

const SWC = [
  tool('@swc/jest'),
  {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { useDefineForClassFields: false },
    },
  },
];
const TS_JEST = [tool('ts-jest'), { diagnostics: false }];

function jest(transform, flags, stack = 'runners') {
  const config = {
    transform: { '\\.ts$': transform },
    moduleNameMapper: { '^(\\.\\.?/(?:src/app|runner))\\.js$': '$1' },
    cacheDirectory: '<rootDir>/.cache',
    testTimeout: 100_000,
  };
  return {
    api: JEST_LIKE,
    // Jest uses workers only for two files or more.
    files: { 'jest.config.json': config, 'test/other.test.ts': `it.skip('nothing', () => {});` },
    args: [tool('jest/bin/jest.js', stack), ...flags],
  };
}

function vitest(pool, stack = 'runners') {
  const config = {
    cacheDir: '.cache',
    test: { pool, globals: true, include: [TEST], testTimeout: 100_000, hookTimeout: 100_000 },
  };
  return {
    api: JEST_LIKE,
    files: { 'vitest.config.mjs': `export default ${JSON.stringify(config)};` },
    args: [tool('vitest/vitest.mjs', stack), 'run'],
  };
}

const mocha = (stack, ...flags) => ({
  api: MOCHA,
  args: [tool('mocha/bin/mocha.js', stack), '--timeout=0', ...flags],
});

/** How to run test/app.test.ts. Where `compiles` is set, the TypeScript is first compiled to out/. */
export const RUNNERS = {
  'Jest workers, ts-jest': jest(TS_JEST, ['--maxWorkers=2']),
  'Jest in band, SWC': jest(SWC, ['--runInBand']),
  'Jest 29, SWC': jest(SWC, ['--runInBand'], 'other-runners'),
  'Jest on ES modules': {
    api: JEST_LIKE,
    compiles: true,
    files: { 'jest.config.json': { transform: {}, roots: ['out'], testTimeout: 100_000 } },
    args: ['--experimental-vm-modules', tool('jest/bin/jest.js')],
  },
  'Vitest forks': vitest('forks'),
  'Vitest threads': vitest('threads'),
  'Vitest vm threads': vitest('vmThreads'),
  'Vitest 5': { ...vitest('forks', 'other-runners'), node: NODE_22 },
  'Mocha, tsx': mocha('runners', '--require', tool('tsx/dist/cjs/index.cjs'), TEST),
  'Mocha 12, ts-node': mocha(
    'other-runners',
    '--require',
    tool('ts-node/register/transpile-only.js', 'other-runners'),
    TEST,
  ),
  'node:test, compiled': { api: NODE_TEST, compiles: true, args: ['--test', COMPILED] },
  'node:test, tsx': { api: NODE_TEST, args: [tool('tsx/dist/cli.mjs'), '--test', TEST] },
};
