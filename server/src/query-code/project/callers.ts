// Tells from text alone whether code without a query of its own can go wrong through what it calls.

const RESOLVER = /@(?:ResolveField|ResolveProperty|FieldResolver)\b/;
const FOR = /\bfor\s*(?:await\s*)?\(/;
const CALLBACK = /\.(?:map|flatMap|forEach|reduce)\(/;
const MANY_PROMISES = /\bPromise\.(?:all|map)|\(\s*async\b|Promise<[^\n;{]*>\[\]|\bp(?:Map|Limit)\b/;
const UNNAMED_RESULT = /\(await\b[^;]{0,400}?\)\)\??\.|[}\]]\s*=\s*await\b|\.then\(|[\w$]\(await\b/;
const NAMED_RESULT = /(?:const|let|[;{\n])\s{0,40}([\w$\u0080-\uffff]+)(?::[^=;\n]{1,80})?\s*=\s*await\b/g;
/** A name that is read into, or is passed on. */
const USE = /(?<![\w$.\u0080-\uffff]|if \(!?)([\w$\u0080-\uffff]+)(?:[?!]?\.([\w$\u0080-\uffff]+)|\[|\s*[,)]| \})/g;
const LIST_METHOD = /^(?:map|flatMap|forEach|filter|find|some|every|reduce|items|rows)$/;

/** It may repeat a query that it calls, or use a relation of the rows that a call gives. */
export function mayLeadToFinding(text: string, isRelationName: (name: string) => boolean): boolean {
  const loop = text.search(FOR);
  if (loop >= 0 && (text.includes('await', loop) || MANY_PROMISES.test(text))) return true;
  if (RESOLVER.test(text) || (CALLBACK.test(text) && MANY_PROMISES.test(text))) return true;
  if (!text.includes('await') && !text.includes('.then(')) return false;
  if (UNNAMED_RESULT.test(text)) return true;
  const results = new Set(Array.from(text.matchAll(NAMED_RESULT), ([, name]) => name));
  for (const [, name, property] of results.size > 0 ? text.matchAll(USE) : [])
    if (results.has(name) && (property === undefined || LIST_METHOD.test(property) || isRelationName(property))) return true;
  return false;
}
