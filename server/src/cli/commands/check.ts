import type { CheckResult } from '../../engine/check-result';
import { plural } from '../../findings/plural';
import { printable } from '../../formats/report';
import { applyPolicy } from '../../policy/policy';
import { normalizePath, relativePath } from '../../source/paths';
import { deliver, type OutputOptions } from '../deliver';
import { fixFiles } from '../fix-files';
import { combine } from '../outcome';
import { openProjects, withProgress, type Project } from '../projects';

export function check(paths: string[], options: OutputOptions & { fix?: boolean }): number {
  const projects = openProjects(paths);
  let isWritten = true;
  const results = projects.map((project) => {
    const count = withProgress('Finding files', () => project.workspace.files().length);
    withProgress(`Reading mappings in ${plural(count, 'file')}`, () => project.workspace.graph());
    if (!options.fix) return checkProject(project);
    const fixed = fixFiles(project, () => checkProject(project));
    isWritten &&= fixed.isWritten;
    return fixed.left;
  });
  const combined = combine(projects, results);
  const { summary } = combined;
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
  const scope = `${files} (${plural(summary.entities, 'entity', 'entities')}, ${plural(summary.relations, 'relation')}${gaps})`;
  const exitCode = deliver({ ...combined, section: 'check', scope, nothingToCheck }, options);
  return isWritten ? exitCode : 2;
}

function checkProject({ workspace, covers }: Project): CheckResult {
  const result = withProgress('Checking mappings and query code', () => workspace.check(covers));
  const findings = applyPolicy(workspace, result.findings, workspace.filesWithDisables().filter(covers));
  return { ...result, findings };
}

function printUnresolved(unresolved: CheckResult['unresolved']): void {
  for (const { file, line, column, subject, reason, remedy } of unresolved) {
    const place = `${relativePath(normalizePath('.'), file)}:${line}:${column}`;
    process.stderr.write(
      `${printable(`${place}  unresolved  ${subject}: ${reason} ${remedy ?? ''}`.trimEnd())}\n`,
    );
  }
}
