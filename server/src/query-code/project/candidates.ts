import { orms } from '../../orms/registry';
import type { SourceText } from '../../source/source-text';
import { relationKey } from '../outside/entities';

// Tells from text alone which files, and which functions in them, can hold query code.

const apis = orms.map(({ queries }) => queries);

/** Every method that means something to some ORM. */
export const API_METHODS: ReadonlySet<string> = new Set(
  apis.flatMap(({ methods, entityMethods, wrappers }) => [
    ...methods.keys(),
    ...entityMethods.keys(),
    ...(wrappers ? [...wrappers.loaders.keys(), wrappers.keyer] : []),
  ]),
);

/** Too many other things have a `remove` or a `query`, and no rule starts from a bare write. */
const WRITES = new Set(
  apis.flatMap(({ methods, entityMethods }) =>
    [...methods, ...entityMethods].flatMap(([name, { does }]) =>
      /^(?:write|begin|sql)$/.test(does) ? name : [],
    ),
  ),
);
const SQL_CALL = new RegExp(
  `\\.(?:${apis.flatMap(({ methods }) => [...methods].flatMap(([name, { does }]) => (does === 'sql' ? name : []))).join('|')})[(<]`,
);

const SOUGHT = [...API_METHODS].filter(
  (name) => !WRITES.has(name) || apis.some(({ methods }) => methods.get(name)?.does === 'change'),
);
const ANY_METHOD = SOUGHT.map((name) => name.replace('$', '\\$')).join('|');
/** A call of one of the methods, unless it is given a callback as an array's `find` is. */
const CALL = new RegExp(
  `\\.(${ANY_METHOD})\\s*(?:<[^(;]*)?\\((?!\\s*(?:\\([^()]*\\)(?::[^=(){}]{1,80})?|[\\w\\u0080-\\uffff]+)\\s*=>(?<!\\.transaction\\w*[^.]*))`,
  'g',
);
/** Reading a lazy relation looks like this. */
const AWAITED_PROPERTY = /\bawait [\w.?!\u0080-\uffff]+\.([\w\u0080-\uffff]+)\s*[;),\n]/g;
/** Keying an entity's collection looks like this. */
const KEYED_PROPERTY =
  /(?:keyBy|indexBy|new Map|fromEntries)(?:<[^(;]*)?\(\s*[\w\u0080-\uffff]+\.([\w\u0080-\uffff]+)(?:,|\.map\(|\.getItems\(|\.\$)/g;
/** These are found faster than that pattern, and few files have one. */
const KEYING_HINTS = ['By(', 'Map(', 'Map<', 'Entries('];
const LANDMARK = new RegExp(`${CALL.source}|${AWAITED_PROPERTY.source}|${KEYED_PROPERTY.source}`, 'g');

const RECEIVER = /(?<=([\w$\u0080-\uffff]*)[?!\s]*)/y;
const ORM_AT_HAND = /typeorm['"/]|mikro-orm\/|sequelize|Repository\b|EntityManager\b/;
const LOOKS_LIKE_SOURCE = /repo(?:sitory)?$|manager$|^(?:t?em|trx|tx)$/i;
/** No array, map or common service has these. */
const ORM_ONLY = /^find\w*By(?:Pk)?$|OrFail$|AndCount|QueryBuilder$|Repository$|^load(?:Items|Count)$|^\$/;
const FIND_OPTIONS = /^\s*\{\s*(?:where|relations|select|order|include|populate)\b/;
const TYPED_OR_MADE = /(?::|\bnew|\bas)\s+(\p{Lu}[\p{ID_Continue}$]*)/gu;

const ON_ENTITIES = new Set(
  apis.flatMap(({ entityMethods }) => [...entityMethods.keys()].filter((name) => !WRITES.has(name))),
);
const ON_RELATIONS = new Set(
  apis.flatMap(({ wrappers }) => (wrappers ? [...wrappers.loaders.keys(), wrappers.keyer] : [])),
);
/** The others, such as `create` and `destroy`, are called on all sorts of things. */
const TELLING = new Set(
  apis.flatMap(({ methods }) =>
    [...methods]
      .filter(([, { does }]) => /^(?:find|save|flush|builder|populate)$/.test(does))
      .map(([name]) => name),
  ),
);

/** `true` where a file can hold query code; else the names and relation keys of which the graph must know one. */
export type Candidacy = true | string[];

const known = new WeakMap<SourceText, Candidacy | undefined>();

export function candidacyOf(source: SourceText): Candidacy | undefined {
  if (!known.has(source)) known.set(source, scan(source.text));
  return known.get(source);
}

function scan(text: string): Candidacy | undefined {
  const names = new Set<string>();
  let [isOrmAtHand, callsEntity]: (boolean | undefined)[] = [];
  for (const { index, 0: call, 1: method = '' } of text.matchAll(CALL)) {
    if (isInComment(text, index)) continue;
    const receiver = receiverAt(text, index);
    const args = text.slice(index + call.length, index + call.length + 120);
    if (LOOKS_LIKE_SOURCE.test(receiver) || ORM_ONLY.test(method) || FIND_OPTIONS.test(args)) return true;
    if ((isOrmAtHand ??= ORM_AT_HAND.test(text)) && (TELLING.has(method) || text.includes('Repository<')))
      return true;
    if (ON_RELATIONS.has(method)) names.add(relationKey(receiver, 'any'));
    else names.add(receiver).add(/^[\s'"]*([\w$\u0080-\uffff]*)/.exec(args)?.[1] ?? '');
    callsEntity ||= ON_ENTITIES.has(method);
  }
  if (callsEntity) for (const [, name = ''] of text.matchAll(TYPED_OR_MADE)) names.add(name);
  for (const [, property = ''] of text.includes('await ') ? text.matchAll(AWAITED_PROPERTY) : [])
    names.add(relationKey(property, 'lazy'));
  const mayKey = KEYING_HINTS.some((hint) => text.includes(hint));
  for (const [, property = ''] of mayKey ? text.matchAll(KEYED_PROPERTY) : [])
    names.add(relationKey(property, 'any'));
  return names.size > 0 ? [...names] : undefined;
}

/** Whether a file may read by SQL of its own. */
export function maySelect(text: string): boolean {
  return SQL_CALL.test(text) && /\bselect\s/i.test(text) && ORM_AT_HAND.test(text);
}

const COMMENT_LINE = /(?<=^[ \t]*(?:\* |\/\/).{0,200})/my;

/** Examples in doc comments look like query code. */
function isInComment(text: string, index: number): boolean {
  COMMENT_LINE.lastIndex = index;
  return COMMENT_LINE.test(text) && !text.slice(text.lastIndexOf('\n', index) + 1, index).includes('*/');
}

/** The name before the dot at `index`; empty after a call. */
function receiverAt(text: string, index: number): string {
  RECEIVER.lastIndex = index;
  return RECEIVER.exec(text)?.[1] ?? '';
}

/** Where a file has something that may be a query, in ascending order. */
export function landmarksIn(text: string): number[] {
  return Array.from(text.matchAll(LANDMARK), ({ index }) => index);
}
