import { describe, expect, test } from 'vitest';
import { editsOf, silenceEdit } from '../../server/src/engine/fixing';
import { applyPolicy } from '../../server/src/policy/policy';
import { unmark } from '../support/marks';
import { project } from '../support/project';
import { apply, beforeAndAfter } from './fixing';

const RULE = 'query-in-loop';
const COMMENT = `ormlens-disable-next-line ${RULE}`;

/** `¦` is where the finding lies. */
function opened(marked, name = 'app.ts') {
  const { before, after } = beforeAndAfter(marked);
  const { workspace, path } = project({ [name]: unmark(before).text });
  const findingIn = (text) => {
    const place = workspace.locate({ file: path(name), ...unmark(text).ranges[0] });
    return { ...place, rule: RULE, severity: 'warning' };
  };
  const afterPolicy = (findings) => applyPolicy(workspace, findings, [path(name)]);
  return { workspace, before, after, findingIn, afterPolicy, text: () => workspace.text(path(name)).text };
}

describe('silencing a finding', () => {
  test.each([
    ['on the first line', `⟦→// ${COMMENT}\n⟧¦load();\n`],
    ['keeps indentation and line ends', `{\r\n⟦→\t// ${COMMENT}\r\n⟧\tawait ¦load();\r\n}\r\n`],
    [
      'extends a comment, before its reason',
      `// ormlens-disable-next-line flush-in-loop⟦→, ${RULE}⟧ -- tiny\n¦load();\n`,
    ],
    ['extends a block comment', `/* ormlens-disable-next-line flush-in-loop⟦→, ${RULE}⟧ */\n¦load();\n`],
    [
      "stays above other tools' comments",
      `⟦→// ${COMMENT}\n⟧// @ts-expect-error\n// eslint-disable-next-line\n¦load();\n`,
    ],
    ['goes above a template', `query\n⟦→  // ${COMMENT}\n⟧  .where(\`\n    a = \${a}\n    and ¦b\`);\n`],
    ["goes into a template's expression", `tag\`a \${\n⟦→  // ${COMMENT}\n⟧  ¦load()\n}\`;\n`],
    [
      'goes above a doc comment',
      `class A {\n⟦→  // ${COMMENT}\n⟧  /**\n   * @indexBy ¦code\n   */\n  a = 1;\n}\n`,
    ],
    ['takes braces in JSX', `<ul>\n⟦→  {/* ${COMMENT} */}\n⟧  {¦load()}\n</ul>;\n`, 'app.tsx'],
    [
      'keeps the space between words in JSX',
      `<p>\n  all\n⟦→  {' ' /* ${COMMENT} */}\n⟧  of {¦load()}\n</p>;\n`,
      'app.tsx',
    ],
    ['needs no braces among attributes', `<List\n⟦→  // ${COMMENT}\n⟧  items={¦load()}\n/>;\n`, 'app.tsx'],
  ])('%s', (_, marked, name) => {
    const { workspace, before, after, findingIn, afterPolicy, text } = opened(marked, name);
    expect(afterPolicy([findingIn(before)]).map(({ rule }) => rule)).toContain(RULE);
    apply(workspace, [silenceEdit(workspace, findingIn(before))]);
    expect(text()).toBe(unmark(after).text);
    expect(afterPolicy([findingIn(after)]).map(({ rule }) => rule)).not.toContain(RULE);
  });
});

describe('a comment that silences nothing', () => {
  test.each([
    ['goes with its line', `{\n⟦  // ormlens-disable-next-line eager-cycle -- old\n→⟧  load();\n}\n`],
    ['goes from behind code', `load();⟦ /* ormlens-disable eager-cycle */→⟧\n`],
    ['loses its first rule', `// ormlens-disable-next-line ⟦eager-cycle, →⟧flush-in-loop\nload();\n`],
    ['loses its last rule', `// ormlens-disable-next-line flush-in-loop⟦, eager-cycle→⟧ -- old\nload();\n`],
    [
      'goes with its braces',
      `<ul>\n⟦  {/* ormlens-disable-next-line eager-cycle */}\n→⟧  <li />\n</ul>;\n`,
      'app.tsx',
    ],
    ['has its rule corrected', `// ormlens-disable-next-line ⟦flush-in-lop→flush-in-loop⟧\nload();\n`],
  ])('%s', (_, marked, name) => {
    const { workspace, after, afterPolicy, text } = opened(marked, name);
    const { fixes, subject } = afterPolicy([]).find((finding) => finding.subject !== 'flush-in-loop');
    apply(workspace, editsOf(workspace, fixes[0]));
    expect(text()).toBe(after);
    expect(afterPolicy([]).map((finding) => finding.subject)).not.toContain(subject);
  });
});
