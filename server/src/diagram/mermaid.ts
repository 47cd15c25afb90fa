import type { EntityId } from '../model/member';
import type { Declared, Diagram, DiagramField } from './diagram';
import { endsOf } from './ends';
import { distinctNames } from './names';

const LEFT_ENDS = { one: '||', optional: '|o', many: '}o' };
const RIGHT_ENDS = { one: '||', optional: 'o|', many: 'o{' };

export function toMermaid({ entities, relations }: Diagram): string {
  const names = distinctNames(entities);
  const nameOf = (id: EntityId): string => quote(names.get(id) ?? id);
  const lines = [
    ...entities.flatMap(({ id, fields }) =>
      fields.length > 0 ? [`${nameOf(id)} {`, ...fields.map(attribute), '}'] : [nameOf(id)],
    ),
    ...entities.flatMap(({ id, parent }) =>
      parent === undefined ? [] : [`${nameOf(id)} |o..|| ${nameOf(parent)} : "extends"`],
    ),
    ...relations.map((relation) => {
      const ends = endsOf(relation);
      const label = relation.sides.map((side) => [side.name, ...notes(side)].join(' ')).join(' / ');
      return `${nameOf(relation.from)} ${LEFT_ENDS[ends.from]}--${RIGHT_ENDS[ends.to]} ${nameOf(relation.to)} : ${quote(label)}`;
    }),
  ];
  return `erDiagram\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

function attribute(field: DiagramField): string {
  const name = toWord(field.name);
  const comment = [...(name === field.name ? [] : [field.name]), ...notes(field)].join(' ');
  const parts = [toWord(field.type ?? 'unknown'), name, field.primary && 'PK', comment && quote(comment)];
  return `  ${parts.filter(Boolean).join(' ')}`;
}

function notes({ marks }: Declared): string[] {
  return [...new Set(marks.map(({ rule }) => `⚠ ${rule}`))];
}

/** Attributes cannot be quoted, and may not start with a digit or be spelt like a key. */
function toWord(text: string): string {
  return text
    .replace(/\[\]$|\W/g, (found) => (found === '[]' ? found : '_'))
    .replace(/^(?=\d|[pfu]k\b|$)/i, '_');
}

/** Mermaid reads HTML, Markdown and its own directives even between quotes, but not in entity codes. */
function quote(text: string): string {
  const isMarkup = /[^\p{L}\p{N} _.()/⚠-]|(?<![\p{L}\p{N}])_|(?<=direction) /giu;
  return `"${text.replace(isMarkup, (character) => `#${character.codePointAt(0)};`)}"`;
}
