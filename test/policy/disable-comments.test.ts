import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { defaultConfig } from '../../server/src/config/config';
import { applyPolicy } from '../../server/src/policy/policy';
import { SourceText } from '../../server/src/source/source-text';
import { app } from '../cli/app';

const RULE = 'owner-both';

/** Puts a finding on each line that says FAULT, and tells what is left, by line. */
function survivors(text, name = 'a.ts') {
  const file = `/app/${name}`;
  const source = new SourceText(file, text);
  const findings = [...text.matchAll(/FAULT/g)].map(({ index }) => ({
    rule: RULE,
    severity: 'error',
    ...source.placeOf({ file, start: index, end: index }),
  }));
  const left = applyPolicy({ configFor: () => defaultConfig('/app'), text: () => source }, findings, [file]);
  return left.map(({ line, rule, subject }) => (rule === RULE ? line : `unused ${subject}`));
}

test.each([
  [`// ormlens-disable-next-line ${RULE}\nFAULT;\nFAULT;`, [3]],
  [`//ormlens-disable-next-line ${RULE} -- see eager-cycle\r\nFAULT;`, []],
  [`a(); /* ormlens-disable-next-line ${RULE} */\nFAULT;`, []],
  [`/**\n * ormlens-disable-next-line ${RULE}\n */\nclass FAULT {}`, []],
  [`class A {\n  @B()\n  // ormlens-disable-next-line ${RULE}\n  FAULT;\n}`, []],
  ['// ormlens-disable-next-line\nFAULT;', []],
  [`FAULT;\n// ormlens-disable ${RULE}\nFAULT;`, []],
  [`FAULT;\n// ormlens-disable ${RULE}`, []],
  [`// ormlens-disable-next-line ${RULE}\n// eslint-disable-next-line\n// @ts-expect-error\nFAULT;`, []],
  [`// ormlens-disable-next-line ${RULE}\nwhere(\`a\n\${b}\nFAULT\`);\nFAULT;`, [5]],
  [`// ormlens-disable-next-line ${RULE}\nwhere(\n\`FAULT\`);`, [`unused ${RULE}`, 3]],
  [`// ormlens-disable-next-line eager-cycle, ${RULE}\nFAULT;`, ['unused eager-cycle']],
  [`// ormlens-disable-next-line ${RULE}\n\nFAULT;`, [`unused ${RULE}`, 3]],
  [`// ormlens-disable-next-line ${RULE}`, [`unused ${RULE}`]],
  [`// ormlens-disable-next-line ${RULE}\n/**\n * @indexBy FAULT\n */\nFAULT;`, [5]],
  ['// ormlens-disable schema-drift', []],
  ['// ormlens-disable unused-disable\n// ormlens-disable eager-cycle', []],
])('%j leaves %j', (text, expected) => expect(survivors(text)).toEqual(expected));

test.each([
  ["const a = '// ormlens-disable ';"],
  ['const a = `${b}\n// ormlens-disable\n`;'],
  ['/* Write\n// ormlens-disable\n*/'],
  ['// // ormlens-disable'],
  ['// ormlens-disabled'],
  ['<p>\n// ormlens-disable\n</p>;', 'a.tsx'],
])('%j is no disable comment', (text, name) => expect(survivors(`FAULT;\n${text}`, name)).toEqual([1]));

test('a misspelt rule is named, with the nearest', () => {
  const { stdout } = app({ 'a.ts': '// ormlens-disable ownr-both\n' }).check();
  expect(stdout).toMatch(/no rule called ownr-both.*Did you mean owner-both\?/);
});

test("the rule's page is right", () => {
  const page = readFileSync(new URL('../../docs/rules/unused-disable.md', import.meta.url), 'utf8');
  const [faulty, corrected] = [...page.matchAll(/```ts\n([^]*?)```/g)].map(([, code]) => code);
  expect(app({ 'faulty.ts': faulty, 'corrected.ts': corrected }).found()).toEqual([
    'faulty.ts warning unused-disable',
  ]);
});
