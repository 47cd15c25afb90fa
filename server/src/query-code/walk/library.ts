import { ormOfModule } from '../../orms/registry';
import { keyByField, keyByPairs, rowsOf } from '../orm/keying';
import { fixedList, isFew } from './batches';
import type { Call } from './calls';
import { checkOf } from './conditions';
import { escape } from './flow';
import { listOf, mapOver } from './lists';
import { importOf, resolve } from './resolve';
import type { Held } from './values';
import type { Walk } from './walk';

// The language's own functions, and those of common helper libraries. Each gives `false` for any other call.

const KEYER =
  /^(?:lodash(?:-es)?|underscore|es-toolkit(?:\/compat)?) (?:keyBy|indexBy)$|^lodash(?:-es)?[./](?:keyby|keyBy(?:\.js)?) |^underscore\/modules\/indexBy/;
const LENIENT = /^(?:lodash|underscore|es-toolkit\/compat)/;
const CHAIN = /^(?:lodash(?:-es)?|underscore) (?:default|\*|chain)$/;
const MAPPER = /^(?:bluebird|lodash(?:-es)?|underscore|async) (?:map|mapSeries|each|forEach)$|^p-map /;

export function callLibrary(callee: Held, call: Call, walk: Walk): Held | false {
  const imported = importOf(callee, walk);
  if (!imported) return false;
  const [first, second] = call.args;
  const [firstNode] = call.argNodes;
  const id = `${imported.module} ${imported.name}`;
  // These libraries take an absent list for an empty one.
  if (LENIENT.test(id)) checkOf(first, walk);
  if (KEYER.test(id)) return void keyByField(rowsOf(first, call.span, walk), second, call, walk);
  if (LENIENT.test(id) && imported.name === 'range' && call.args.every((arg) => arg?.kind === 'constant'))
    return fixedList();
  if (CHAIN.test(id) && first?.kind === 'list') return first;
  if ((MAPPER.test(id) || id === ' Array.from') && second?.kind === 'function' && firstNode)
    return mapOver(firstNode, listOf(first, walk), second, call, walk);
  if (imported.module !== '') return false;
  switch (imported.name) {
    case 'Promise.allSettled':
    case 'Promise.race':
    case 'Promise.reject':
      return void escape(first, walk);
    case 'Promise.all':
    case 'Promise.resolve':
    case 'Object.freeze':
      return first;
    case 'Array.from':
      return listOf(first, walk);
    case 'Boolean':
      return checkOf(first, walk);
    case 'Array.isArray':
      return void checkOf(first, walk);
    case 'Object.fromEntries':
      return void keyByPairs(first, call, walk);
    case 'Object.keys':
    case 'Object.values':
    case 'Object.entries':
      if (imported.name !== 'Object.keys' && first?.kind !== 'object') escape(first, walk);
      return keysOf(first, walk);
    default:
      return /^(?:console\.|JSON\.stringify$|String$|Number$)/.test(imported.name) ? undefined : false;
  }
}

/** An enum, a written object, or an instance of a class or an interface has as many keys as the source shows. */
export function keysOf(object: Held, walk: Walk): Held | false {
  const isNamed = object?.kind === 'unresolved' && object.root.kind === 'name' && object.steps.length === 0;
  const isInstance = /^(?:row|other)$/.test((!isNamed && resolve(object, walk)?.kind) || '');
  const isFixed =
    isNamed || isInstance || (object?.kind === 'object' && object.complete && object.entries.size > 0);
  return isFixed && fixedList();
}

export function constructLibrary(callee: Held, call: Call, walk: Walk): Held | false {
  const imported = importOf(callee, walk);
  if (imported && ormOfModule(imported.module)?.queries.functions.get(imported.name)?.does === 'wrap')
    return call.args[0];
  if (imported?.module !== '' || !/^(?:Map|Set)$/.test(imported.name)) return false;
  const [items] = call.args;
  // One item is more often the start of a search than a list of choices.
  const isFixed = isFew(items) && items?.kind === 'array' && items.items.length > 1;
  if (imported.name === 'Map') keyByPairs(items, call, walk);
  else if (isFixed) escape(items, walk);
  else return false;
  return isFixed ? fixedList() : undefined;
}
