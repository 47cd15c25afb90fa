import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre';

export type { Point };

export interface Size {
  width: number;
  height: number;
}

/** A line between two boxes, by their indexes. Its size is its label's. */
export interface Link extends Size {
  from: number;
  to: number;
}

/** Positions are centres. */
export interface Arrangement extends Size {
  boxes: Point[];
  links: { label: Point; points: Point[] }[];
}

type Box = Point & Size;

/** The straight piece that carries a line's end, and the distance between two ends. */
const STUB = 18;
const PORT_GAP = 16;

let last: { input: string; arrangement: Arrangement } | undefined;

/** The diagram is sent anew as the user types, and mostly has the same shape, so the last result is kept. */
export function arrange(boxes: Size[], links: Link[]): Arrangement {
  const input = JSON.stringify([boxes, links]);
  if (last?.input !== input) last = { input, arrangement: compute(boxes, links) };
  return last.arrangement;
}

function compute(sizes: Size[], links: Link[]): Arrangement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 18, edgesep: 10, ranksep: 84, marginx: 16, marginy: 16 });
  const boxes = sizes.map((size): Box => ({ ...size, x: 0, y: 0 }));
  boxes.forEach((box, index) => graph.setNode(String(index), box as NodeLabel));
  const labels = links.map(({ from, to, width, height }, index) => {
    const label = { width, height, x: 0, y: 0, labelpos: 'c' as const, points: [] as Point[] };
    // A loop's label is laid out as a box, which the line goes to and returns from.
    if (from === to) graph.setNode(`loop ${index}`, label).setEdge(String(from), `loop ${index}`, {});
    else graph.setEdge(String(from), String(to), label, String(index));
    return label;
  });
  layout(graph);
  const routes = labels.map(({ x, y, points }) =>
    points.length > 0
      ? points.slice(1, -1)
      : [
          { x, y: y - 6 },
          { x, y: y + 6 },
        ],
  );
  attach(routes, links, boxes);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxes,
    links: labels.map((label, index) => ({ label, points: routes[index] ?? [] })),
  };
}

/** Extends each route to its boxes. Lines meet a box at its sides, in an order in which they do not cross. */
function attach(routes: Point[][], links: Link[], boxes: Box[]): void {
  const ends = links.flatMap(({ from, to }, index) => {
    const route = routes[index] ?? [];
    return [
      { box: boxes[from], near: route[0], extend: (stub: Point, tip: Point) => route.unshift(tip, stub) },
      { box: boxes[to], near: route.at(-1), extend: (stub: Point, tip: Point) => route.push(stub, tip) },
    ];
  });
  ends.sort((a, b) => (a.near?.y ?? 0) - (b.near?.y ?? 0));
  for (const box of boxes) {
    for (const side of [-1, 1]) {
      const here = ends.filter((end) => end.box === box && Math.sign((end.near?.x ?? 0) - box.x) === side);
      const gap = Math.min(PORT_GAP, box.height / here.length);
      const x = box.x + (side * box.width) / 2;
      here.forEach(({ extend }, index) => {
        const y = box.y + (index - (here.length - 1) / 2) * gap;
        extend({ x: x + side * STUB, y }, { x, y });
      });
    }
  }
}
