import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editsOf, silenceEdit } from '../../server/src/engine/fixing';
import { applyEdits } from '../../server/src/fixes/text/draft';
import { parse, syntaxErrorsOf } from '../../server/src/source/parse';
import { SourceText } from '../../server/src/source/source-text';
import { mikroOrmCases } from './cases/mikro-orm';
import { sequelizeCases } from './cases/sequelize';
import { typeormCases } from './cases/typeorm';
import { open } from './fixing';

const errorsIn = (text) => syntaxErrorsOf(parse(new SourceText('/app.ts', text))).length;

test.each([
  ['typeorm-1', typeormCases],
  ['mikro-orm-6', mikroOrmCases],
  ['sequelize', sequelizeCases],
])('in half-typed %s code, no fix throws or adds a syntax error', (stack, cases) => {
  const examples = Object.values(cases).filter(({ files }) => typeof files === 'string');
  const projects = examples.map((example) => open(stack, example));
  const junk = fc.constantFrom('', '', ',', '(', ')', '{', '}', "'", '\n', '/* x */', '// x\n', '...x', '@');
  let spelt = 0;
  fc.assert(
    fc.property(fc.constantFrom(...projects), fc.nat(), fc.nat(12), junk, (opened, at, length, text) => {
      const { workspace, path, sources } = opened;
      const [{ before }] = sources;
      const start = at % before.length;
      const mangled = applyEdits(before, [{ start, end: start + length, text }]);
      workspace.setText(path('app.ts'), mangled);
      const { findings } = workspace.check();
      const refactorings = [...workspace.graph().entities.values()].flatMap(({ id, relations }) =>
        relations.map((relation) => ({
          changes: [{ kind: 'add-other-side', member: { entity: id, path: relation.path } }],
        })),
      );
      for (const finding of findings) expect(silenceEdit(workspace, finding).text).toContain(finding.rule);
      for (const fix of [...findings.flatMap(({ fixes }) => fixes), ...refactorings]) {
        const edits = editsOf(workspace, fix);
        if (!edits) continue;
        spelt++;
        expect(errorsIn(applyEdits(mangled, edits))).toBeLessThanOrEqual(errorsIn(mangled));
      }
    }),
    { seed: 11, numRuns: 250 },
  );
  expect(spelt).toBeGreaterThan(100);
});
