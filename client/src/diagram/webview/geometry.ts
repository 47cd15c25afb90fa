export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Placed by its centre. */
export type Box = Point & Size;

/** A line between two boxes, by their indexes. Its size is its label's. */
export interface Link extends Size {
  from: number;
  to: number;
}

/** Nothing is enlarged. */
export function scaleToFit(content: Size, room: Size): number {
  return Math.min(1, room.width / content.width, room.height / content.height);
}
