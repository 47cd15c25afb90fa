import type ts from 'typescript';
import { landmarksIn } from '../candidates';
import type { Outside } from '../outside/outside';
import type { FileUsage, Site } from '../usage';
import { walkAlone } from './functions';
import { walkStatements } from './statements';
import { Walk } from './walk';

/** Walks a file's top level, then each function that may hold query code. */
export function readUsage(tree: ts.SourceFile, outside: Outside): FileUsage {
  const landmarks = landmarksIn(tree.text);
  const walk = new Walk(tree, outside, within(landmarks));
  walkStatements(tree.statements, walk);
  // A function without a query matters if it calls one with a query.
  const names = walk.functions
    .filter(({ node }) => walk.matters(node))
    .map(({ name }) => name.slice(name.search(/[^.#]*$/)));
  const calls = [...new Set(names)].flatMap((name) => (name ? mentionsOf(name, tree.text) : []));
  const isWorthWalking = within([...landmarks, ...calls].sort((a, b) => a - b));
  for (const closure of walk.functions)
    if (!closure.walked && isWorthWalking(closure.node)) walkAlone(closure, walk);
  for (const judge of walk.atEnd) judge();
  // Options that several entities' queries share may get a name only for the one that has it.
  const { usage, fitting } = walk;
  const fitsNone = ({ span }: Site): boolean => !fitting.has(span.start);
  return {
    ...usage,
    strayNames: usage.strayNames.filter(fitsNone),
    strayModels: usage.strayModels.filter(fitsNone),
  };
}

/** A name by itself, or after `this.` or a class's name. */
const OWN_NAME =
  /(?<=(?:this|(?<!\p{ID_Continue})\p{Lu}\p{ID_Continue}*)\.|[^.\p{ID_Continue}])[\p{ID_Continue}$]+/uy;

function mentionsOf(name: string, text: string): number[] {
  const places: number[] = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    OWN_NAME.lastIndex = at;
    if (OWN_NAME.exec(text)?.[0] === name) places.push(at);
  }
  return places;
}

function within(places: number[]): (node: ts.Node) => boolean {
  return ({ pos, end }) => {
    let [low, high] = [0, places.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((places[middle] ?? 0) < pos) low = middle + 1;
      else high = middle;
    }
    return (places[low] ?? Infinity) < end;
  };
}
