import type { Diagram } from '../../../../server/src/diagram/diagram';
import type { FromWebview, ToWebview } from '../messages';
import { Camera } from './camera';
import type { Actions } from './cards';
import { html } from './dom';
import { draw } from './scene';
import './style.css';
import { Toolbar } from './toolbar';
import { firstChoice, viewOf, type Choice } from './view';

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

/** Below this, text is too small to read. */
const READABLE_SCALE = 0.65;

const editor = acquireVsCodeApi();
const scene = html('div', { class: 'scene' });
const empty = html('p', { class: 'empty' }, 'Reading the mappings…');
const label = 'Entity diagram. Arrow keys pan, plus and minus zoom, Tab moves between names.';
const viewport = html('main', { tabindex: '0', 'aria-label': label }, scene, empty);
document.body.append(viewport);
const camera = new Camera(viewport, scene);
const toolbar = new Toolbar(camera, choose);
viewport.before(toolbar.top);
viewport.after(toolbar.bottom);

const actions: Actions = {
  open: (place) => editor.postMessage({ type: 'open', place }),
  focus: (id) => choose({ focus: id }),
};
let diagram: Diagram = { entities: [], relations: [] };
let choice: Choice = {};
/** As it was when the view was chosen, so that an edit after a resize does not turn the drawing. */
let room = camera.room;

function choose(next: Choice): void {
  choice = next;
  render(true);
  if (document.hasFocus()) viewport.focus();
}

function render(isNewView: boolean): void {
  const view = viewOf(diagram, choice);
  toolbar.describe(diagram, view);
  empty.textContent = diagram.entities.length > 0 ? '' : 'No entities found in this project.';
  if (isNewView) room = camera.room;
  const { size, focus } = draw(scene, view, room, actions);
  if (isNewView) camera.frame(size, view.focus ? READABLE_SCALE : 0, focus);
}

window.addEventListener('message', ({ data }: MessageEvent<ToWebview>) => {
  const startsAfresh = data.type === 'show' || diagram.entities.length === 0;
  if (!startsAfresh && JSON.stringify(data.diagram) === JSON.stringify(diagram)) return;
  diagram = data.diagram;
  const isFocusGone = choice.focus !== undefined && !diagram.entities.some(({ id }) => id === choice.focus);
  if (startsAfresh || isFocusGone) choice = firstChoice(diagram, data.file);
  render(startsAfresh || isFocusGone);
});
editor.postMessage({ type: 'ready' });
