import type { DiagramRelation } from '../../../../server/src/diagram/diagram';
import { endsOf } from '../../../../server/src/diagram/ends';
import { entityCard, gravestOf, relationLabel, type Actions } from './cards';
import { svg } from './dom';
import type { Point, Size } from './geometry';
import { arrange } from './layout';
import { line } from './lines';
import type { View } from './view';

/** Draws a view into `scene`, and tells the drawing's size and where its focus lies. */
export function draw(scene: HTMLElement, view: View, actions: Actions): { size: Size; focus?: Point } {
  const { entities } = view.diagram;
  const relations = view.showsLabels ? view.diagram.relations : onePerPair(view.diagram.relations);
  const cards = entities.map((entity) => entityCard(entity, view, actions));
  const labels = relations.map((relation) =>
    view.showsLabels ? relationLabel(relation, actions) : undefined,
  );
  // Each card is followed by its relations, which makes the order of the Tab key.
  scene.replaceChildren(
    ...entities
      .flatMap(({ id }, at) => [cards[at], ...labels.filter((_, index) => relations[index]?.from === id)])
      .filter((element) => element !== undefined),
  );

  const indexOf = (id: string): number => entities.findIndex((entity) => entity.id === id);
  const links = [
    ...relations.map((relation, index) => ({
      from: indexOf(relation.from),
      to: indexOf(relation.to),
      label: labels[index],
      ends: endsOf(relation),
      style: gravestOf(relation.sides) ?? '',
    })),
    ...entities.flatMap(({ parent }, from) =>
      parent === undefined
        ? []
        : { from, to: indexOf(parent), label: undefined, ends: { to: 'parent' as const }, style: 'extends' },
    ),
  ];
  const arrangement = arrange(
    cards.map(sizeOf),
    links.map(({ from, to, label }) => ({ from, to, ...sizeOf(label) })),
  );

  const lines = svg('svg', {
    width: `${arrangement.width}`,
    height: `${arrangement.height}`,
    'aria-hidden': 'true',
  });
  cards.forEach((card, index) => centre(card, arrangement.boxes[index]));
  links.forEach(({ label, ends, style }, index) => {
    centre(label, arrangement.labels[index]);
    lines.append(line(arrangement.routes[index] ?? [], ends, style));
  });
  scene.prepend(lines);
  return { size: arrangement, focus: view.focus && arrangement.boxes[indexOf(view.focus.id)] };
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
