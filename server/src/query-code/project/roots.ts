import { RESOLVER_NAMES } from './graphql-types';

// Tells from text alone whether code without a query of its own can go wrong through what it calls.

const NAME = '[\\w$\\u0080-\\uffff]+';
const RESOLVER = new RegExp(`@${RESOLVER_NAMES}\\b`);
/** A `for`, an array's method, or a call that is given a list and a callback. */
const LOOP =
  /\bfor\s*(?:await\s*)?\(|\.(?:map|flatMap|forEach|reduce)\(|\(\s*[\w$.]+,\s*(?:async\s*)?(?:\([^()]+\)|[\w$]+)\s*=>/g;
const GATHERING = /\bPromise\.(?:all|map)|Promise<[^\n;{]*>\[\]|\bp(?:Map|Limit)\b/;
/** Within a loop: a wait, or a callback that gives a service's result. */
const WAITS = /\b(?:await|async)\b|=>\s*this\.[\w$#]+\.[\w$]+\(/;
const NAMED_RESULT = new RegExp(
  `(?:const|let|[;{\\n])\\s{0,40}(${NAME})(?::[^=;\\n]{1,80})?\\s*=\\s*await\\b`,
  'g',
);
/** A result without a name: it is taken apart, passed on, or given to a callback. */
const UNNAMED_RESULT = /[}\]]\s*=\s*await\b|\(await\b|\.then\(/;
const PROPERTY = new RegExp(`[\\w$)\\]][?!]?\\.(${NAME})`, 'g');
/** An argument of a call, perhaps a named one, or a list that is mapped. */
const PASSED = new RegExp(`(?<!if )[(,{:]\\s*(${NAME})\\s*[,)}]|\\b(${NAME})\\.map\\(`, 'g');

/** It may repeat a query that it calls, or use a relation of the rows that a call gives. */
export function mayLeadToFinding(
  text: string,
  isRelationName: (name: string) => boolean,
  hasQueries = false,
): boolean {
  if (RESOLVER.test(text)) return true;
  // In a file with queries, any loop may be one over them.
  const gathers = hasQueries || GATHERING.test(text);
  for (const { index, 0: start } of text.matchAll(LOOP))
    if (gathers || WAITS.test(loopAt(text, index + start.indexOf('('), start.startsWith('for')))) return true;
  if (!text.includes('await') && !text.includes('.then(')) return false;
  const results = new Set(Array.from(text.matchAll(NAMED_RESULT), ([, name]) => name));
  const hasUnnamed = UNNAMED_RESULT.test(text);
  if (results.size === 0 && !hasUnnamed) return false;
  if (/[\w$]\(await\b|\.then\(\s*[\w$.]+\)/.test(text)) return true;
  for (const [, first, list] of text.matchAll(PASSED)) if (results.has(first ?? list)) return true;
  for (const [, name = ''] of text.matchAll(PROPERTY)) if (isRelationName(name)) return true;
  return false;
}

/** A longer loop is taken to have anything in it. */
const MAX_LOOP = 4000;

/** The text of a call's arguments, or with `hasBody` of a `for` from its head to the end of its body. */
function loopAt(text: string, open: number, hasBody: boolean): string {
  let depth = 0;
  for (let at = open; at < Math.min(text.length, open + MAX_LOOP); at++) {
    const character = text[at];
    if (character === '(' || character === '{') depth++;
    else if (character === ')' || character === '}') depth--;
    const ends = hasBody ? character === '}' || character === ';' : character === ')';
    if (depth <= 0 && ends) return text.slice(open, at);
  }
  return 'await';
}
