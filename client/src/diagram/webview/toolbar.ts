import type { Diagram } from '../../../../server/src/diagram/diagram';
import { distinctNames } from '../../../../server/src/diagram/names';
import { plural } from '../../../../server/src/findings/plural';
import type { Camera } from './camera';
import { badge } from './cards';
import { button, html, signButton } from './dom';
import type { Choice, View } from './view';

/** The controls above the drawing, and the line below it that says what is shown. */
export class Toolbar {
  readonly top: HTMLElement;
  readonly bottom: HTMLElement;
  readonly #suggestions = html('datalist', { id: 'entities' });
  readonly #summary = html('span', { class: 'summary', role: 'status' });
  readonly #showAll: HTMLButtonElement;
  #names = new Map<string, string>();

  constructor(
    camera: Camera,
    private readonly choose: (choice: Choice) => void,
  ) {
    const label = 'Focus on an entity';
    const search = html('input', { type: 'text', list: 'entities', placeholder: label, 'aria-label': label });
    search.addEventListener('input', () => search.setCustomValidity(''));
    search.addEventListener('change', () => this.#find(search));
    this.#showAll = button({}, () => choose({}), 'Show all');
    this.top = html(
      'nav',
      {},
      search,
      this.#suggestions,
      this.#showAll,
      html('span', { class: 'spacer' }),
      signButton('−', 'Zoom out (-)', () => camera.zoom(-1)),
      signButton('+', 'Zoom in (+)', () => camera.zoom(1)),
      button({ title: 'Fit to the window (0)' }, () => camera.fit(), 'Fit'),
    );
    const legend = html(
      'span',
      { class: 'legend' },
      badge('error'),
      'error',
      badge('warning'),
      'warning',
      badge('n-plus-one'),
      'in the latest run',
    );
    this.bottom = html('footer', {}, this.#summary, legend);
  }

  describe(whole: Diagram, { diagram, focus, omitted }: View): void {
    this.#names = distinctNames(whole.entities);
    this.#suggestions.replaceChildren(...[...this.#names.values()].map((value) => html('option', { value })));
    this.#showAll.hidden = !focus;
    const entities = plural(whole.entities.length, 'entity', 'entities');
    if (!focus)
      return this.#summary.replaceChildren(`${entities}, ${plural(whole.relations.length, 'relation')}`);
    this.#summary.replaceChildren(
      `${focus.name} and ${plural(diagram.entities.length - 1, 'neighbour')}, of ${entities}`,
    );
    const showRest = (): void => this.choose({ focus: focus.id, everyNeighbour: true });
    if (omitted > 0) this.#summary.append(button({}, showRest, `Show ${plural(omitted, 'more neighbour')}`));
  }

  #find(search: HTMLInputElement): void {
    const typed = search.value.trim().toLowerCase();
    if (!typed) return;
    const matches = [...this.#names].filter(([, name]) => name.toLowerCase().includes(typed));
    const [shortest] = matches.sort(([, a], [, b]) => a.length - b.length);
    search.setCustomValidity(shortest ? '' : 'No entity has such a name.');
    if (!shortest) return void search.reportValidity();
    search.value = '';
    this.choose({ focus: shortest[0] });
  }
}
