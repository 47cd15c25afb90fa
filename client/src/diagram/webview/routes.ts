import type { Box, Link, Point } from './geometry';

/** A placed label, with the points that the layout gave its line. */
type Label = Box & { points: Point[] };

/** The straight piece that carries a line's end, and the distance between two ends. */
const STUB = 18;
const PORT_GAP = 16;

/** Lines run level through each column of boxes or labels and bend only between columns, so they cross no text. */
export function route(boxes: Box[], links: Link[], labels: Label[]): Point[][] {
  const widths = new Map<number, number>();
  for (const { x, width } of [...boxes, ...labels]) widths.set(x, Math.max(width, widths.get(x) ?? 0));
  const edgeOf = (x: number, side: number): number => x + (side * (widths.get(x) ?? 0)) / 2;

  const routes = labels.map(({ x, y, points }, index) => {
    if (links[index]?.from === links[index]?.to)
      return [
        { x: edgeOf(x, -1), y: y - 6 },
        { x, y: y - 6 },
        { x, y: y + 6 },
        { x: edgeOf(x, -1), y: y + 6 },
      ];
    const ahead = Math.sign((points.at(-1)?.x ?? 0) - (points[0]?.x ?? 0));
    return points
      .slice(1, -1)
      .flatMap((point) => [-ahead, ahead].map((side) => ({ x: edgeOf(point.x, side), y: point.y })));
  });

  const ends = links.flatMap(({ from, to }, index) => {
    const points = routes[index] ?? [];
    return [
      { box: boxes[from], near: points[0], extend: (stub: Point, tip: Point) => points.unshift(tip, stub) },
      { box: boxes[to], near: points.at(-1), extend: (stub: Point, tip: Point) => points.push(stub, tip) },
    ];
  });
  // In this order, lines do not cross as they meet a box's side.
  ends.sort((a, b) => (a.near?.y ?? 0) - (b.near?.y ?? 0));
  for (const box of boxes) {
    for (const side of [-1, 1]) {
      const here = ends.filter((end) => end.box === box && Math.sign((end.near?.x ?? 0) - box.x) === side);
      const gap = Math.min(PORT_GAP, box.height / here.length);
      here.forEach(({ extend }, index) => {
        const y = box.y + (index - (here.length - 1) / 2) * gap;
        extend({ x: edgeOf(box.x, side) + side * STUB, y }, { x: box.x + (side * box.width) / 2, y });
      });
    }
  }
  return routes;
}
