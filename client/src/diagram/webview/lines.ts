import type { Cardinality } from '../../../../server/src/diagram/ends';
import { svg } from './dom';
import type { Point } from './geometry';

export type LineEnd = Cardinality | 'parent';

/** Crow's feet, drawn for a line that arrives from the left at the origin. */
const END_SHAPES: Record<LineEnd, string> = {
  one: 'M-8-5v10',
  optional: 'M-6-5v10M-16 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
  many: 'M0-5L-10 0L0 5',
  parent: 'M-10-5L0 0L-10 5z',
};

export function line(points: Point[], ends: { from?: LineEnd; to: LineEnd }, className: string): SVGElement {
  return svg(
    'g',
    { class: `line ${className}` },
    svg('path', { class: 'stroke', d: curveThrough(points) }),
    ends.from && endShape(ends.from, points[0], points[1]),
    endShape(ends.to, points.at(-1), points.at(-2)),
  );
}

/** Level at each point, so that a line leaves and enters a box squarely. */
function curveThrough(points: Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const previous = points[index - 1];
      if (!previous) return `M${x} ${y}`;
      const middle = (previous.x + x) / 2;
      return `C${middle} ${previous.y} ${middle} ${y} ${x} ${y}`;
    })
    .join('');
}

function endShape(end: LineEnd, tip: Point | undefined, before: Point | undefined): SVGElement | undefined {
  if (!tip || !before) return undefined;
  const transform = `translate(${tip.x} ${tip.y}) scale(${tip.x < before.x ? -1 : 1} 1)`;
  return svg('path', { class: `end ${end}`, d: END_SHAPES[end], transform });
}
