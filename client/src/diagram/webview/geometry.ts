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
