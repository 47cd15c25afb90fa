import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { catalog } from '../../server/src/rules/catalog';
import { mappingRules } from '../../server/src/rules/mapping/index';
import { queryCodeRules } from '../../server/src/rules/query-code/index';
import { project } from '../support/project';

const FOLDER = new URL('../../docs/rules/', import.meta.url);
const SECTIONS = ['What goes wrong', 'Faulty', 'Corrected', 'When to turn it off'];
const STATIC_RULES = new Set([...mappingRules, ...queryCodeRules].map(({ id }) => id));
const ORM_OF_IMPORT = [
  ["'@mikro-orm/decorators", 'mikro-orm-7'],
  ["'@mikro-orm/", 'mikro-orm'],
  ["'sequelize", 'sequelize'],
  ["'typeorm", 'typeorm'],
];

const pageOf = (rule) => readFileSync(new URL(`${rule}.md`, FOLDER), 'utf8');

/** The findings of each example under a heading. */
function checkExamples(rule, heading) {
  const section = pageOf(rule)
    .split(/^## /m)
    .find((each) => each.startsWith(heading));
  const examples = Array.from(section.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code);
  expect(examples).not.toEqual([]);
  return examples.map((code) => {
    const [, orm] = ORM_OF_IMPORT.find(([module]) => code.includes(module));
    const { workspace, path } = project({ 'src/example.ts': code }, { orm });
    const { findings } = workspace.check();
    expect(workspace.hasSyntaxErrors(path('src/example.ts'))).toBe(false);
    return findings;
  });
}

test('every rule has a page, and every page a rule', () => {
  expect(readdirSync(FOLDER).sort()).toEqual([...catalog.keys()].map((id) => `${id}.md`).sort());
});

describe.each([...catalog.keys()])('the page of %s', (rule) => {
  test('has a title, a summary and the usual sections', () => {
    expect(pageOf(rule)).toMatch(new RegExp(`^# ${rule}\n\n[^#\n]`));
    expect(pageOf(rule).match(/(?<=^## ).*/gm)).toEqual(SECTIONS);
  });

  test('belongs to a rule whose summary is a phrase, with no full stop', () => {
    expect(catalog.get(rule).summary).toMatch(/^[A-Z].*[^.]$/);
  });

  if (!STATIC_RULES.has(rule)) return;

  test('has faulty examples that the rule reports', () => {
    for (const findings of checkExamples(rule, 'Faulty'))
      expect(findings.map((each) => each.rule)).toContain(rule);
  });

  test('has corrected examples that are clean', () => {
    for (const findings of checkExamples(rule, 'Corrected'))
      expect(findings.filter((each) => each.rule === rule || each.severity === 'error')).toEqual([]);
  });
});
