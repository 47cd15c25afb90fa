import { expect } from 'vitest';
import { unmark } from './marks';
import { project } from './project';

/**
 * Checks a project whose files mark with `«…»` each place where `rule` must report, and nowhere else.
 * `files` may be the text of one file. Gives the findings, for assertions on their words.
 */
export function expectFindings(rule, files, options) {
  const all = Object.entries(typeof files === 'string' ? { 'src/app.ts': files } : files);
  const read = all.map(([name, content]) => [
    name,
    typeof content === 'string' ? unmark(content) : { text: content },
  ]);
  const { workspace, path } = project(
    Object.fromEntries(read.map(([name, { text }]) => [name, text])),
    options,
  );
  const findings = workspace.check().findings.filter((finding) => finding.rule === rule);
  const show = ({ file, line, column, endLine, endColumn }) => {
    const source = workspace.text(file);
    const token = source.text.slice(source.offsetAt(line, column), source.offsetAt(endLine, endColumn));
    return `${file.slice(workspace.root.length + 1)}:${line}:${column} ${token}`;
  };
  const marked = read.flatMap(([name, { ranges = [] }]) =>
    ranges.map((range) => workspace.locate({ file: path(name), ...range })),
  );
  expect(findings.map(show).sort()).toEqual(marked.map(show).sort());
  return findings;
}
