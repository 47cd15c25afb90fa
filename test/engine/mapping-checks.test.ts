import { expect, test } from 'vitest';
import { MappingChecks } from '../../server/src/engine/mapping-checks';
import { descendantsOf } from '../../server/src/rules/support/referrers';
import { simpleEntity, TYPEORM } from '../reading/read';
import { project } from '../support/project';

const FILES = {
  'pump.ts': `import { Valve } from './valve';\n${simpleEntity('Pump', '@ManyToOne(() => Valve) valve!: Valve;')}`,
  'valve.ts': simpleEntity('Valve'),
  'tank.ts': simpleEntity('Tank'),
  'tap.ts': `import { Tank } from './tank';\n${TYPEORM}@Entity() export class Tap {}`,
};

/** Gives a function that edits a file, and tells which entities were checked again and what is reported. */
function watching(messageFor) {
  const { workspace, path } = project(FILES);
  const checked = [];
  const checks = new MappingChecks([
    {
      id: 'spy',
      severity: 'info',
      *checkEntity(entity, graph) {
        checked.push(entity.name);
        yield { span: entity.span, subject: entity.name, message: messageFor(entity, graph) };
      },
    },
  ]);
  const run = () => checks.run(workspace.graph(), (span) => workspace.locate(span));
  run();
  return (file, text) => {
    checked.length = 0;
    workspace.setText(path(file), text);
    return { messages: run().map(({ message }) => message), checked };
  };
}

test('an edit checks the entity and those that point at it, and keeps the findings of the rest', () => {
  const edit = watching(({ name }) => name);
  expect(edit('valve.ts', simpleEntity('Valve', '@Column() bore!: number;'))).toEqual({
    checked: ['Pump', 'Valve'],
    messages: ['Pump', 'Tank', 'Tap', 'Valve'],
  });
});

test('an entity is checked again when another comes to name it', () => {
  const edit = watching((entity, graph) => `${entity.name}: ${descendantsOf(graph, entity).length}`);
  expect(edit('tap.ts', FILES['tap.ts'].replace('class Tap', 'class Tap extends Tank'))).toEqual({
    checked: ['Tank', 'Tap'],
    messages: ['Pump: 0', 'Tank: 1', 'Tap: 0', 'Valve: 0'],
  });
});
