import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { runtimeRules } from '../../server/src/rules/runtime/index';
import { newDatabase } from '../support/postgres';
import { appIn } from './scratch';

/** Calls a block's function with an entity manager and three numbers, in a test of its own. */
const SUITE = `
  const { after, before, describe, it } = require('node:test');
  const { DataSource } = require('typeorm');
  for (const name of require('node:fs').readdirSync('src')) describe(name, () => {
    const [entity, use] = Object.values(require('./src/' + name)).sort((a, b) => a.name < b.name ? -1 : 1);
    const database = new DataSource({ type: 'postgres', url: process.env.DATABASE_URL, entities: [entity], synchronize: true, dropSchema: true });
    before(() => database.initialize());
    after(() => database.destroy());
    it('runs', () => use(database.manager, [1, 2, 3]).catch((error) => { if (error.code !== '23505') throw error; }));
  });`;

it("gives each runtime rule for its page's faulty code, and nothing for the corrected", async () => {
  const pages = runtimeRules.map(({ id }) => [
    id,
    readFileSync(new URL(`../../docs/rules/${id}.md`, import.meta.url), 'utf8'),
  ]);
  const compilerOptions = {
    target: 'es2022',
    module: 'commonjs',
    experimentalDecorators: true,
    useDefineForClassFields: false,
  };
  const blocks = pages.flatMap(([id, page]) =>
    ['Faulty', 'Corrected'].map((heading) => {
      const code = /```ts\n([^]*?)```/.exec(page.split(`## ${heading}`)[1])[1];
      return [`src/${id}.${heading}.js`, ts.transpile(code, compilerOptions)];
    }),
  );
  const { budgets } = JSON.parse(/```json\n([^]*?)```/.exec(Object.fromEntries(pages)['query-budget'])[1]);
  const config = { budgets: budgets.map((budget) => ({ test: 'query-budget', ...budget })) };
  const app = appIn('typeorm-1', {
    ...Object.fromEntries(blocks),
    'a.test.js': SUITE,
    'ormlens.config.json': config,
  });
  const { json, stderr } = app.run(['a.test.js'], { DATABASE_URL: await newDatabase() });
  expect(stderr).toContain(` pass ${blocks.length}`);
  expect(json.findings.map(({ rule, tests }) => `${rule}: ${tests}`).sort()).toEqual(
    runtimeRules.map(({ id }) => `${id}: ${id}.Faulty.js runs`).sort(),
  );
});
