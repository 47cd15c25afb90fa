import type { DiagramRelation } from '../../../../server/src/diagram/diagram';
import { endsOf } from '../../../../server/src/diagram/ends';
import { entityCard, gravestOf, relationLabel, type Actions } from './cards';
import { svg } from './dom';
import type { Point, Size } from './geometry';
import { arrange } from './layout';
import { line, type LineEnd } from './lines';
import type { View } from './view';

interface Connection {
  from: string;
  to: string;
  ends: { from?: LineEnd; to: LineEnd };
  style: string;
  label?: HTMLElement;
}

/** Draws a view into `scene`, and tells the drawing's size and where its focus lies. */
export function draw(
  scene: HTMLElement,
  view: View,
  room: Size,
  actions: Actions,
): { size: Size; focus?: Point } {
  const { entities } = view.diagram;
  const cards = entities.map((entity) => entityCard(entity, view, actions));
  const connections = connectionsIn(view, actions);
  const labelsFrom = (id: string): HTMLElement[] =>
    connections.flatMap(({ from, label }) => (from === id && label) || []);
  // Each card is followed by its relations, which makes the order of the Tab key.
  scene.replaceChildren(...entities.flatMap(({ id }, index) => [cards[index] ?? '', ...labelsFrom(id)]));

  const indexOf = (id: string): number => entities.findIndex((entity) => entity.id === id);
  const links = connections.map(({ from, to, label }) => ({
    from: indexOf(from),
    to: indexOf(to),
    ...sizeOf(label),
  }));
  const { width, height, boxes, labels, routes, isUpright } = arrange(cards.map(sizeOf), links, room);

  cards.forEach((card, index) => centre(card, boxes[index]));
  connections.forEach(({ label }, index) => centre(label, labels[index]));
  const lines = connections.map(({ ends, style }, index) => line(routes[index] ?? [], ends, style));
  const mirror = svg('g', { transform: isUpright ? 'matrix(0 1 1 0 0 0)' : undefined }, ...lines);
  scene.prepend(svg('svg', { width: `${width}`, height: `${height}`, 'aria-hidden': 'true' }, mirror));
  return { size: { width, height }, focus: view.focus && boxes[indexOf(view.focus.id)] };
}

/** Each runs from the dependent entity to the one that it depends on, so that all point one way. */
function connectionsIn({ diagram, showsLabels }: View, actions: Actions): Connection[] {
  const relations = (showsLabels ? diagram.relations : onePerPair(diagram.relations)).map((relation) => {
    const { from, to, kind, sides } = relation;
    const ends = endsOf(relation);
    return {
      ...(kind === 'one-to-many'
        ? { from: to, to: from, ends: { from: ends.to, to: ends.from } }
        : { from, to, ends }),
      style: gravestOf(sides) ?? '',
      label: showsLabels ? relationLabel(relation, actions) : undefined,
    };
  });
  const parents = diagram.entities.flatMap(({ id, parent }): Connection[] =>
    parent === undefined ? [] : [{ from: id, to: parent, ends: { to: 'parent' }, style: 'extends' }],
  );
  // Lines between one pair of entities stay side by side if they are laid out one after the other.
  return [...relations, ...parents].sort((a, b) => a.from.localeCompare(b.from) || a.to.localeCompare(b.to));
}

/** Without labels, several lines between two entities say no more than one. A marked one is preferred. */
function onePerPair(relations: DiagramRelation[]): DiagramRelation[] {
  const byPair = new Map<string, DiagramRelation>();
  for (const relation of relations) {
    const pair = `${relation.from} ${relation.to}`;
    if (!byPair.has(pair) || gravestOf(relation.sides)) byPair.set(pair, relation);
  }
  return [...byPair.values()];
}

function sizeOf(element: HTMLElement | undefined): Size {
  return { width: element?.offsetWidth ?? 0, height: element?.offsetHeight ?? 0 };
}

function centre(element: HTMLElement | undefined, point: Point | undefined): void {
  if (element && point) element.style.translate = `calc(${point.x}px - 50%) calc(${point.y}px - 50%)`;
}
