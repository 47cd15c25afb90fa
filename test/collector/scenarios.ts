import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect } from 'vitest';
import { RUNNERS } from './runners';
import { appIn, fixture, lineOf, tool } from './scratch';

/** By scenario: the rule, the count and the relation. Every other scenario is a look-alike, and must be quiet. */
const EXPECTED = {
  lazyInLoop: ['n-plus-one', 4, 'Author.books'],
  lazyAtOnce: ['n-plus-one', 4, 'Author.books'],
  lazyToOne: ['n-plus-one', 8, 'Book.author'],
  sharedReference: ['n-plus-one', 4, 'Book.translator'],
  lazyProperty: ['n-plus-one', 4, 'Author.life'],
  populatedInLoop: ['n-plus-one', 4, 'Author.books'],
  finderInLoop: ['n-plus-one', 3],
  inTransaction: ['n-plus-one', 3],
  inSubscriber: ['n-plus-one', 8],
  tree: ['n-plus-one', 21, 'Menu.children'],
  treeAtOnce: ['n-plus-one', 21, 'Menu.children'],
  sameQuery: ['duplicate-query', 3],
  twiceInOneSave: ['unique-violation', 1],
  replacedChild: ['unique-violation', 1],
  inRequest: ['n-plus-one', 4, 'Author.books'],
};
const SEVERITIES = { 'n-plus-one': 'error', 'duplicate-query': 'warning', 'unique-violation': 'info' };
const ALSO_IN = { lazyInLoop: ['app again lazyInLoop'], lazyAtOnce: ['app at once lazyAtOnce'] };
const ADVICE = {
  typeorm: 'relations: { books: true }',
  'mikro-orm': "populate: ['books']",
  sequelize: "include: ['books']",
};

/** Runs all the scenarios of a stack's ORM under a runner, and checks every finding. */
export function expectScenarios(
  stack,
  runnerName,
  url,
  { target = 'es2022', esm = stack === 'mikro-orm-7' } = {},
) {
  const orm = stack.replace(/-[\d.]+$/, '');
  const runner = RUNNERS[runnerName];
  const written = fixture(`${orm}.ts`);
  const source = stack === 'mikro-orm-6' ? written.replace('decorators/legacy', 'core') : written;
  const sources = {
    'src/app.ts': source,
    'test/app.test.ts': fixture('suite.ts'),
    'test/runner.ts': runner.api,
  };
  const compilerOptions = {
    target,
    module: esm ? 'esnext' : 'commonjs',
    sourceMap: true,
    isolatedModules: true,
    esModuleInterop: true,
    experimentalDecorators: true,
    useDefineForClassFields: false,
  };
  const manifest = { name: 'app', type: esm ? 'module' : 'commonjs' };
  const tsconfig = {
    compilerOptions,
    'ts-node': { experimentalResolver: true, compiler: tool('typescript') },
  };
  const app = appIn(stack, {
    ...sources,
    ...runner.files,
    'package.json': manifest,
    'tsconfig.json': tsconfig,
  });
  if (runner.compiles) compile(sources, compilerOptions, app.cwd);

  const result = app.run(runner.args, { DATABASE_URL: url }, runner.node);
  expect(result.stderr).toMatch(/ fail 0|\d+ passing(?![^]*failing)|Tests:? +(?:1 skipped, )?\d+ passed/);
  expect(result.status).toBe(1);
  const { findings, summary } = result.json;
  const expected = Object.entries(EXPECTED).filter(([name]) => source.includes(`@${name}`));
  expect(
    findings.map(({ rule, severity, file, line, count, relation, tests }) => ({
      place: `${file}:${line}`,
      rule,
      severity,
      count,
      relation,
      tests: tests.toSorted(),
    })),
  ).toEqual(
    expected.map(([name, [rule, count, relation]]) => ({
      place: `src/app.ts:${lineOf(source, name)}`,
      rule,
      severity: SEVERITIES[rule],
      count,
      relation,
      tests: [`app ${name}`, ...(ALSO_IN[name] ?? [])].sort(),
    })),
  );

  const at = (name) => findings.find(({ line }) => line === lineOf(source, name));
  expect(at('lazyInLoop').message).toContain(ADVICE[orm]);
  expect(at('lazyInLoop').related[0]).toMatchObject({ file: 'src/app.ts', line: lineOf(source, 'parents') });
  expect(at('inRequest').message).toContain('in one request');
  for (const name of ['tree', 'treeAtOnce']) expect(at(name).message).toContain('Load the flat list once');
  expect(at('twiceInOneSave').message).toMatch(/Author\.name .* same save/);
  if (source.includes('@replacedChild'))
    expect(at('replacedChild').message).toMatch(/Award \(author, year\).*before the delete/);
  expect(summary.tests).toBe(source.match(/^ {2}async \w+\(\) \{$/gm).length + 8);
  expect(app.stored()).not.toContain('secret');
}

function compile(sources, compilerOptions, folder) {
  for (const [fileName, text] of Object.entries(sources)) {
    const { outputText, sourceMapText } = ts.transpileModule(text, { fileName, compilerOptions });
    const output = path.join(folder, 'out', fileName.replace(/ts$/, 'js'));
    mkdirSync(path.dirname(output), { recursive: true });
    writeFileSync(output, outputText);
    writeFileSync(
      `${output}.map`,
      JSON.stringify({ ...JSON.parse(sourceMapText), sources: [`../../${fileName}`] }),
    );
  }
}
