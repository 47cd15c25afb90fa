import Panzoom, { type PanzoomObject } from '@panzoom/panzoom';
import { scaleToFit, type Point, type Size } from './geometry';

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
const MARGIN = 24;

/** Pans and zooms by pointer, wheel and keys. A point of the scene is shown at `(point + pan) * scale`. */
export class Camera {
  readonly #panzoom: PanzoomObject;
  #content: Size = { width: 0, height: 0 };

  constructor(
    private readonly viewport: HTMLElement,
    scene: HTMLElement,
  ) {
    // `clip`, since a browser would scroll a `hidden` box to whatever has the keyboard's focus.
    const options = {
      canvas: true,
      origin: '0 0',
      overflow: 'clip',
      minScale: 0.02,
      maxScale: 3,
      cursor: 'grab',
    };
    this.#panzoom = Panzoom(scene, { ...options, excludeClass: 'source', handleStartEvent: () => undefined });
    viewport.addEventListener('wheel', this.#panzoom.zoomWithWheel);
    viewport.addEventListener('keydown', (event) => this.#onKey(event));
    scene.addEventListener('focusin', ({ target }) => {
      if (target instanceof HTMLElement && target.matches(':focus-visible')) this.#bringIntoSight(target);
    });
  }

  get room(): Size {
    return { width: this.viewport.clientWidth, height: this.viewport.clientHeight };
  }

  /** Shows all of a new drawing, unless that takes less than `leastScale`: then it shows what is around `centre`. */
  frame(content: Size, leastScale = 0, centre?: Point): void {
    this.#content = content;
    const { width, height } = this.room;
    const { scale } = this.#panzoom.zoom(Math.max(scaleToFit(content, this.room), leastScale));
    const offset = (room: number, length: number, wanted = length / 2): number =>
      room >= length ? (room - length) / 2 : Math.max(room - length, Math.min(0, room / 2 - wanted));
    this.#panzoom.pan(
      offset(width / scale, content.width, centre?.x),
      offset(height / scale, content.height, centre?.y),
    );
  }

  fit(): void {
    this.frame(this.#content);
  }

  zoom(steps: number): void {
    const { x, y, width, height } = this.viewport.getBoundingClientRect();
    const scale = this.#panzoom.getScale() * ZOOM_STEP ** steps;
    this.#panzoom.zoomToPoint(scale, { clientX: x + width / 2, clientY: y + height / 2 });
  }

  #move(right: number, down: number): void {
    const scale = this.#panzoom.getScale();
    this.#panzoom.pan(right / scale, down / scale, { relative: true });
  }

  #onKey(event: KeyboardEvent): void {
    const keys: Record<string, () => void> = {
      ArrowLeft: () => this.#move(PAN_STEP, 0),
      ArrowRight: () => this.#move(-PAN_STEP, 0),
      ArrowUp: () => this.#move(0, PAN_STEP),
      ArrowDown: () => this.#move(0, -PAN_STEP),
      '+': () => this.zoom(1),
      '=': () => this.zoom(1),
      '-': () => this.zoom(-1),
      '0': () => this.fit(),
    };
    const act = keys[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  }

  #bringIntoSight(element: HTMLElement): void {
    const [inner, outer] = [element.getBoundingClientRect(), this.viewport.getBoundingClientRect()];
    const shift = (before: number, after: number): number =>
      Math.max(0, before + MARGIN) || -Math.max(0, after + MARGIN);
    this.#move(
      shift(outer.left - inner.left, inner.right - outer.right),
      shift(outer.top - inner.top, inner.bottom - outer.bottom),
    );
  }
}
