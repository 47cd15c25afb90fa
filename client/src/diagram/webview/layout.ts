import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Link, Point, Size } from './geometry';
import { route } from './routes';

/** Positions are centres. */
export interface Arrangement extends Size {
  boxes: Point[];
  labels: Point[];
  routes: Point[][];
}

let last: { input: string; arrangement: Arrangement } | undefined;

/** The diagram is sent anew as the user types, and mostly has the same shape, so the last result is kept. */
export function arrange(boxes: Size[], links: Link[]): Arrangement {
  const input = JSON.stringify([boxes, links]);
  if (last?.input !== input) last = { input, arrangement: compute(boxes, links) };
  return last.arrangement;
}

function compute(sizes: Size[], links: Link[]): Arrangement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  // Many lines need more room to fan out.
  const ranksep = Math.min(56 + 8 * links.length, 150);
  graph.setGraph({ rankdir: 'LR', nodesep: 18, edgesep: 10, ranksep, marginx: 16, marginy: 16 });
  const boxes = sizes.map((size) => ({ ...size, x: 0, y: 0 }));
  boxes.forEach((box, index) => graph.setNode(String(index), box));
  const labels = links.map(({ from, to, width, height }, index) => {
    const label = { width, height, x: 0, y: 0, labelpos: 'c' as const, points: [] as Point[] };
    // A loop's label is laid out as a box, which the line goes to and returns from.
    if (from === to) graph.setNode(`loop ${index}`, label).setEdge(String(from), `loop ${index}`, {});
    else graph.setEdge(String(from), String(to), label, String(index));
    return label;
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, labels, routes: route(boxes, links, labels) };
}
