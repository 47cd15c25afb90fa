import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { scaleToFit, type Link, type Point, type Size } from './geometry';
import { route } from './routes';

/** Positions are centres. */
export interface Arrangement extends Size {
  boxes: Point[];
  labels: Point[];
  routes: Point[][];
  /** It runs from top to bottom. Only `routes` are then left with x and y swapped, to be drawn mirrored. */
  isUpright: boolean;
}

/** With more lines than this, a second layout takes too long and would be no more readable. */
const MOST_UPRIGHT_LINKS = 60;

let last: { input: string; arrangement: Arrangement } | undefined;

/** Lays out across or downwards, whichever can be shown larger in `room`. */
export function arrange(boxes: Size[], links: Link[], room: Size): Arrangement {
  // The diagram is sent anew as the user types, and mostly has the same shape.
  const input = JSON.stringify([boxes, links, room]);
  if (last?.input === input) return last.arrangement;
  const across = layOut(boxes, links);
  const upright = links.length <= MOST_UPRIGHT_LINKS ? layOutUpright(boxes, links) : across;
  last = { input, arrangement: scaleToFit(upright, room) > scaleToFit(across, room) ? upright : across };
  return last.arrangement;
}

function layOutUpright(boxes: Size[], links: Link[]): Arrangement {
  const turn = <Sized extends Size>(it: Sized): Sized => ({ ...it, width: it.height, height: it.width });
  const swap = ({ x, y }: Point): Point => ({ x: y, y: x });
  const turned = turn(layOut(boxes.map(turn), links.map(turn)));
  return { ...turned, boxes: turned.boxes.map(swap), labels: turned.labels.map(swap), isUpright: true };
}

function layOut(sizes: Size[], links: Link[]): Arrangement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  // Many lines need more room to fan out.
  const ranksep = Math.min(56 + 8 * links.length, 150);
  graph.setGraph({ rankdir: 'LR', nodesep: 18, edgesep: 10, ranksep, marginx: 16, marginy: 16 });
  const boxes = sizes.map((size) => ({ ...size, x: 0, y: 0 }));
  boxes.forEach((box, index) => graph.setNode(String(index), box));
  const labels = links.map(({ from, to, width, height }, index) => {
    const label = { width, height, x: 0, y: 0, labelpos: 'c' as const, points: [] as Point[] };
    // A loop is laid out as a line to nothing, and turns back at its label.
    if (from === to) graph.setNode(`loop ${index}`, { width: 0, height: 0 });
    graph.setEdge(String(from), from === to ? `loop ${index}` : String(to), label, String(index));
    return label;
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, labels, routes: route(boxes, links, labels), isUpright: false };
}
