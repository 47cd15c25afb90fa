import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { MappingChecks } from '../../server/src/engine/mapping-checks';
import { simpleEntity } from '../reading/read';
import { project } from '../support/project';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

test("CONTRIBUTING.md's rule works as it is written", async () => {
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(path.join(ROOT, 'CONTRIBUTING.md'), 'utf8'));
  const inRepository = (relative) => JSON.stringify(path.join(ROOT, 'server/src/rules/mapping', relative));
  const rule = project({ 'rule.ts': example.replace(/'(\.\.\/.*)'/g, (_, from) => inRepository(from)) });
  const { eagerCollection } = await import(rule.path('rule.ts'));
  const { workspace } = project({
    'pump.ts': simpleEntity(
      'Pump',
      `@ManyToOne(() => Pump, 'parts') whole!: Pump; @OneToMany(() => Pump, 'whole', { eager: true }) parts!: Pump[];`,
    ),
  });
  expect(
    new MappingChecks([eagerCollection]).run(workspace.graph(), (span) => workspace.locate(span)),
  ).toMatchObject([{ rule: 'eager-collection', severity: 'info', subject: 'Pump.parts' }]);
});
