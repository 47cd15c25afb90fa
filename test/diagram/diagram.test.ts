import { describe, expect, test } from 'vitest';
import { firstChoice, viewOf } from '../../client/src/diagram/webview/view';
import { arrange } from '../../client/src/diagram/webview/layout';
import { buildDiagram } from '../../server/src/diagram/diagram';
import { project } from '../support/project';

const IMPORTS = `import { ChildEntity, Column, Entity, Index, JoinTable, ManyToMany, ManyToOne, OneToMany, PrimaryColumn, TableInheritance } from 'typeorm';`;
const entity = (name, members = '') =>
  `@Entity() export class ${name} { @PrimaryColumn() id!: number; ${members} }`;

function diagramOf(source, { extra = [], ...options } = {}) {
  const { workspace } = project({ 'src/app.ts': options.orm ? source : `${IMPORTS}\n${source}` }, options);
  return buildDiagram(workspace.graph(), [...workspace.check().findings, ...extra], (span) =>
    workspace.locate(span),
  );
}
const linesOf = ({ relations }) =>
  relations.map(
    ({ kind, sides }) =>
      `${kind} ${sides.map(({ name, marks }) => [name, ...marks.map((mark) => mark.kind)].join(':')).join(' ')}`,
  );

describe('a diagram', () => {
  const HAUL = entity('Haul', '@ManyToOne(() => Depot, (depot) => depot.hauls) depot!: Depot | null;');
  const HAULS = '@OneToMany(() => Haul, (haul) => haul.depot) hauls!: Haul[];';

  test('has one line for both sides, from the owner, and leaves out advice', () => {
    expect(linesOf(diagramOf(entity('Depot', HAULS) + HAUL))).toEqual(['many-to-one Haul.depot Depot.hauls']);
  });

  test('draws a side that its inverse disowns apart, and marks it', () => {
    const diagram = diagramOf(
      entity('Depot', `${HAULS} ${HAULS.replace('hauls', 'arrivals')}`) +
        HAUL.replace('null;', 'null; @ManyToOne(() => Depot, (depot) => depot.arrivals) to!: Depot | null;'),
    );
    expect(linesOf(diagram)).toEqual([
      'many-to-one Haul.depot Depot.hauls',
      'many-to-one Haul.to',
      'one-to-many Depot.arrivals:error',
    ]);
    expect(diagram.entities.flatMap(({ marks }) => marks)).toEqual([]);
  });

  test('marks the relation behind a measured N+1', () => {
    const extra = [
      { rule: 'n-plus-one', severity: 'error', file: 'other.ts', measurement: { relation: 'Depot.hauls' } },
    ];
    expect(linesOf(diagramOf(entity('Depot', HAULS) + HAUL, { extra }))).toEqual([
      'many-to-one Haul.depot Depot.hauls:n-plus-one',
    ]);
  });

  test('marks a class, and lists a relation that leads to no entity as a field', () => {
    const [note] = diagramOf(
      'class Plain {} @Entity() class Note { @ManyToOne(() => Plain) plain!: Plain | null; }',
    ).entities;
    expect(note.marks).toMatchObject([{ rule: 'primary-key-missing' }]);
    expect(note.fields).toMatchObject([
      { name: 'plain', type: 'Plain', marks: [{ rule: 'target-not-entity' }] },
    ]);
  });

  test("does not repeat a drawn parent's members, but has those of a plain base class", () => {
    const { entities, relations } = diagramOf(`
      abstract class Base { @PrimaryColumn() id!: number; }
      @Entity() @TableInheritance({ column: 'kind' }) class Vehicle extends Base { @ManyToOne(() => Vehicle) tows!: Vehicle | null; }
      @ChildEntity() class Truck extends Vehicle { @Column() axles!: number; }`);
    const [truck, vehicle] = entities;
    expect(truck).toMatchObject({ parent: vehicle.id, fields: [{ name: 'axles' }] });
    expect(vehicle.fields).toContainEqual(expect.objectContaining({ name: 'id', primary: true }));
    expect(linesOf({ relations })).toEqual(['many-to-one Vehicle.tows']);
  });

  test("pairs Sequelize's sides by their key", () => {
    const source = `import { BelongsTo, Column, ForeignKey, HasMany, Model, Table } from 'sequelize-typescript';
      @Table class Depot extends Model { @HasMany(() => Haul) declare hauls: Haul[]; }
      @Table class Haul extends Model { @ForeignKey(() => Depot) @Column declare depotId: number; @BelongsTo(() => Depot) declare depot: Depot; }`;
    expect(linesOf(diagramOf(source, { orm: 'sequelize' }))).toEqual(['many-to-one Haul.depot Depot.hauls']);
  });
});

describe('the view of 200 entities', () => {
  const spokes = Array.from({ length: 199 }, (_, index) =>
    entity(`Spoke${index}`, `@ManyToOne(() => Hub${index === 198 ? ", 'nothing'" : ''}) hub!: Hub | null;`),
  );
  const large = () => diagramOf([entity('Hub'), ...spokes].join('\n'));
  const namesIn = ({ diagram }) => diagram.entities.map(({ name }) => name);

  test('opens at an entity, with only its neighbours', () => {
    const diagram = large();
    diagram.entities[5].place.file = 'open.ts';
    expect(namesIn(viewOf(diagram, firstChoice(diagram, 'open.ts')))).toEqual([
      'Hub',
      diagram.entities[5].name,
    ]);
  });

  test("shows a hub's faulty neighbours first, and the rest on request", () => {
    const diagram = large();
    const choice = firstChoice(diagram, undefined);
    const view = viewOf(diagram, choice);
    expect(view.focus.name).toBe('Hub');
    expect(namesIn(view)).toContain('Spoke198');
    expect(view.omitted).toBeGreaterThan(150);
    expect(namesIn(view)).toHaveLength(200 - view.omitted);
    expect(namesIn(viewOf(diagram, { ...choice, everyNeighbour: true }))).toHaveLength(200);
  });
});

test('lines end on the sides of their boxes: loops, cycles and parallel ones too', () => {
  const box = { width: 100, height: 40 };
  const links = [
    [0, 1],
    [0, 1],
    [1, 0],
    [1, 1],
    [1, 2],
  ].map(([from, to]) => ({ from, to, width: 50, height: 10 }));
  const arrangement = arrange([box, box, box], links, { width: 2000, height: 2000 });
  const tips = links.flatMap(({ from, to }, index) => {
    const points = arrangement.routes[index];
    return [
      [points[0], arrangement.boxes[from]],
      [points.at(-1), arrangement.boxes[to]],
    ];
  });
  for (const [tip, centre] of tips) {
    expect(Math.abs(tip.x - centre.x)).toBe(box.width / 2);
    expect(Math.abs(tip.y - centre.y)).toBeLessThan(box.height / 2);
  }
  expect(new Set(tips.map(([{ x, y }]) => `${x} ${y}`)).size).toBe(tips.length);
});

test('a chain runs downwards in a narrow window, and across in a wide one', () => {
  const boxes = Array(5).fill({ width: 150, height: 40 });
  const links = [0, 1, 2, 3].map((from) => ({ from, to: from + 1, width: 100, height: 16 }));
  const distinct = (room, axis) => new Set(arrange(boxes, links, room).boxes.map((box) => box[axis])).size;
  expect(distinct({ width: 500, height: 800 }, 'x')).toBe(1);
  expect(distinct({ width: 1600, height: 400 }, 'y')).toBe(1);
});
