import type {
  Declared,
  DiagramEntity,
  DiagramField,
  DiagramRelation,
} from '../../../../server/src/diagram/diagram';
import type { Mark } from '../../../../server/src/diagram/marks';
import type { Place } from '../../../../server/src/findings/finding';
import { button, html, signButton } from './dom';
import type { View } from './view';

export interface Actions {
  open(place: Place): void;
  focus(id: string): void;
}

/** The gravest first. Each has a sign, so that colour is never the only cue. */
const SIGNS: Record<Mark['kind'], string> = { error: '✕', 'n-plus-one': 'N+1', warning: '!' };
const MOST_FIELDS = 12;

export function entityCard(entity: DiagramEntity, view: View, actions: Actions): HTMLElement {
  const isFocus = entity.id === view.focus?.id;
  const limit = view.showsFields(entity) ? MOST_FIELDS * (isFocus ? 2 : 1) : 0;
  const shown = entity.fields.filter(({ marks }, index) => index < limit || (marks.length > 0 && limit > 0));
  const hidden = entity.fields.filter((field) => !shown.includes(field));
  const marks = [entity, ...hidden].flatMap((part) => part.marks);
  const header = html(
    'header',
    {},
    sourceButton({ ...entity, marks }, entity.table && `Table ${entity.table}`, actions),
    !isFocus && signButton('◎', `Focus on ${entity.name}`, () => actions.focus(entity.id)),
  );
  return html(
    'section',
    { class: isFocus ? 'entity focus' : 'entity', 'aria-label': entity.name },
    header,
    ...shown.map((field) => fieldRow(field, actions)),
    limit > 0 && hidden.length > 0 && html('div', { class: 'more' }, `and ${hidden.length} more`),
  );
}

export function relationLabel({ sides, kind }: DiagramRelation, actions: Actions): HTMLElement {
  return html(
    'div',
    { class: 'relation' },
    ...sides.map((side, index) => sourceButton(side, index === 0 ? kind : 'The other side', actions)),
  );
}

export function gravestOf(parts: Declared[]): Mark['kind'] | undefined {
  return kindsOf(parts.flatMap(({ marks }) => marks))[0];
}

export function badge(kind: Mark['kind']): HTMLElement {
  return html('span', { class: `badge ${kind}` }, SIGNS[kind]);
}

function fieldRow(field: DiagramField, actions: Actions): HTMLElement {
  const row = sourceButton(field, field.primary ? 'Primary key' : undefined, actions);
  row.classList.add('field');
  row.classList.toggle('primary', field.primary);
  row.append(html('span', { class: 'type' }, field.type));
  return row;
}

function sourceButton(
  { name, place, marks }: Declared,
  about: string | undefined,
  actions: Actions,
): HTMLElement {
  const title = [about, ...marks.map(({ message, rule }) => `${message} (${rule})`)]
    .filter(Boolean)
    .join('\n\n');
  return button(
    { class: 'source', title: title || undefined },
    () => place && actions.open(place),
    html('span', { class: 'name' }, name),
    ...kindsOf(marks).map(badge),
  );
}

function kindsOf(marks: Mark[]): Mark['kind'][] {
  return (Object.keys(SIGNS) as Mark['kind'][]).filter((kind) => marks.some((mark) => mark.kind === kind));
}
