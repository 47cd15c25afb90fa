import type { CheckResult } from '../../engine/check-result';
import { plural } from '../../findings/plural';
import { printable } from '../../formats/report';
import { applyPolicy } from '../../policy/policy';
import { normalizePath, relativePath } from '../../source/paths';
import { deliver, type OutputOptions } from '../deliver';
import { fixFiles } from '../fix-files';
import { openProjects, withProgress, type Project } from '../projects';

export function check(paths: string[], options: OutputOptions & { fix?: boolean }): number {
  const projects = openProjects(paths);
  let isWritten = true;
  const results = projects.map((project) => {
    const count = withProgress('Finding files', () => project.workspace.files().length);
    withProgress(`Reading mappings in ${plural(count, 'file')}`, () => project.workspace.graph());
    if (options.fix && !fixFiles(project, () => checkProject(project).findings)) isWritten = false;
    return withProgress('Checking mappings and query code', () => checkProject(project));
  });
  const total = (name: keyof CheckResult['summary']): number =>
    results.reduce((sum, { summary }) => sum + summary[name], 0);
  const summary = {
    files: total('files'),
    entities: total('entities'),
    relations: total('relations'),
    unresolved: total('unresolved'),
  };
  if (options.verbose) for (const { unresolved } of results) printUnresolved(unresolved);

  const files = plural(summary.files, 'file');
  const gaps =
    summary.unresolved > 0
      ? `; ${summary.unresolved} unresolved${options.verbose ? '' : ', listed by --verbose'}`
      : '';
  const hasEntities = projects.some(({ workspace }) => workspace.graph().entities.size > 0);
  const nothingToCheck =
    summary.files === 0 || !hasEntities
      ? `No entities found in ${files}. ORM Lens reads the TypeScript sources of TypeORM, MikroORM and sequelize-typescript entities.`
      : undefined;
  const exitCode = deliver(
    {
      section: 'check',
      root: projects[0].workspace.root,
      findings: results.flatMap(({ findings }) => findings),
      notices: results.flatMap(({ notices }) => notices),
      summary,
      scope: `${files} (${plural(summary.entities, 'entity', 'entities')}, ${plural(summary.relations, 'relation')}${gaps})`,
      nothingToCheck,
      covers: (file) => projects.some(({ covers }) => covers(file)),
      text: (file) => projects[0].workspace.text(file),
    },
    options,
  );
  return isWritten ? exitCode : 2;
}

function checkProject({ workspace, configFor, covers }: Project): CheckResult {
  const result = workspace.check(covers);
  const context = { configFor, text: (file: string) => workspace.text(file) };
  return { ...result, findings: applyPolicy(result.findings, context, workspace.files().filter(covers)) };
}

function printUnresolved(unresolved: CheckResult['unresolved']): void {
  for (const { file, line, column, subject, reason, remedy } of unresolved) {
    const place = `${relativePath(normalizePath('.'), file)}:${line}:${column}`;
    process.stderr.write(
      `${printable(`${place}  unresolved  ${subject}: ${reason} ${remedy ?? ''}`.trimEnd())}\n`,
    );
  }
}
