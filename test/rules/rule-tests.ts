import { expect, test } from 'vitest';
import { FAULTS } from '../proofs/faults/index';
import { MIKRO_ORM, presetOf, SEQUELIZE, TYPEORM } from '../proofs/stacks';
import { expectFindings } from '../support/findings';
import { withImports } from '../support/imports';
import { unmark } from '../support/marks';
import { project } from '../support/project';

export { mikroOrmEntity as M, sequelizeModel as S, typeormEntity as T } from '../support/entities';

/**
 * Gives a function per ORM that tests `rule` on each of its majors: `(title, source, expected)`.
 * The source marks each finding with `«…»`; its imports are added. `expected` holds:
 * - `error`, `warning` or `info`: words of each finding's message;
 * - `fixes`: the titles of the first finding's fixes;
 * - `only`: one stack, where the majors differ;
 * - `unresolved`: true where part of the mapping is meant to be out of sight;
 * - further `files`, and the options of `project()`.
 */
export function testsOf(rule) {
  const on =
    (stacks) =>
    (title, source, { only, ...expected } = {}) =>
      test.for(only ? [only] : stacks)(`%s: ${title}`, (stack) => check(rule, stack, source, expected));
  return { typeorm: on(TYPEORM), mikroOrm: on(MIKRO_ORM), sequelize: on(SEQUELIZE) };
}

function check(rule, stack, source, { error, warning, info, fixes, unresolved = false, files, ...options }) {
  const orm = presetOf(stack);
  const text = withImports(orm, source);
  const findings = expectFindings(rule, { ...files, 'src/app.ts': text }, { orm, ...options });
  for (const { severity, message } of findings) {
    const words = { error, warning, info }[severity];
    expect(words, `${severity}: ${message}`).toBeDefined();
    expect(message).toContain(words);
  }
  if (fixes) expect(findings[0].fixes.map(({ title }) => title)).toEqual(fixes);

  if (error) {
    const isProof = (fault) =>
      fault.rule === rule && fault.on.includes(stack) && (fault.severity ?? 'error') === 'error';
    expect(FAULTS.some(isProof), `test/proofs/faults has no proof of ${rule} on ${stack}`).toBe(true);
  }
  if (findings.length === 0) {
    // Silence counts only on a mapping that was read.
    const { summary } = project(
      { ...files, 'src/app.ts': unmark(text).text },
      { orm, ...options },
    ).workspace.check();
    expect(summary.entities).toBeGreaterThan(0);
    expect(summary.unresolved > 0).toBe(unresolved);
  }
}
