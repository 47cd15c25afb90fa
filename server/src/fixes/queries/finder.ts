import ts from 'typescript';
import type { Entity } from '../../model/entity';
import { isToMany } from '../../model/navigate';
import type { OptionRole } from '../../orms/query-api';
import { unclear } from '../../orms/spelling';
import { CodeWriter } from '../code';
import type { Patch } from '../patch';
import { ormOf, spellingOf } from '../spellings';
import type { Draft } from '../text/draft';
import { insertItem } from '../text/lists';
import { descendantsOf, keyOf, type MethodCall } from '../text/nodes';
import { addEntry, asArray, asObject, entryOf, replaceValue } from '../text/objects';
import { braced, quoted } from '../text/style';
import { pathOf, type Hops } from './hops';
import { addInclude, includeOf, inflatesCount } from './includes';
import { namesKey } from './selections';
import { addPath, pathsAsObject } from './path-objects';

/** Options with which loading a relation would fail, give something else, or not happen. */
const IN_THE_WAY: OptionRole[] = ['lock', 'obscure', 'raw', 'select-and-load'];

/** Adds a path to the options of `find` and its like, and gives it options if it has none. */
export function loadInFinder(patch: Patch, call: MethodCall, entity: Entity, hops: Hops): void {
  const draft = patch.draft(call.getSourceFile().fileName);
  const [api, { loading }] = [ormOf(entity.setting).queries, spellingOf(entity.setting)];
  const { name } = call.expression;
  const method = api.methods.get(name.text);
  const [option] = [...api.options].find(([, role]) => role === 'load' || role === 'include') ?? [];
  if (method?.does !== 'find' || !option || call.arguments.some(ts.isSpreadElement)) unclear('not a finder');
  const args = call.arguments.slice(takesEntityFirst(patch, call, entity) ? 1 : 0);
  if (args.length > method.args.length) unclear('an argument has no known meaning');
  const at = method.endsInOptions ? args.length - 1 : method.args.indexOf('options');
  const options = args[at] && (asObject(args[at]) ?? unclear('the options are not written here'));
  const optionAs = (role: OptionRole): ts.Node | undefined =>
    options?.properties.find((each) => api.options.get(keyOf(each) ?? '') === role);
  if (IN_THE_WAY.some(optionAs)) unclear('an option is in the way');
  const selection = optionAs('select');
  if (loading.form === 'object' && selection && !namesKey([selection], entity))
    unclear('paging needs the key');
  if (method.gives === 'page' && inflatesCount(options, hops)) unclear('the count would be of joined rows');
  const condition = at < 0 ? args[0] : optionAs('where');
  if (loading.filtersByCondition && condition && namesCollection(condition, hops))
    unclear('the condition would filter it');

  const writer = new CodeWriter(patch, draft.file, entity);
  const path = pathOf(hops);
  const value = (): string =>
    loading.form === 'object'
      ? pathsAsObject([path.split('.')], draft.style)
      : writer.value([loading.form === 'paths' ? path : includeOf(hops)]);
  const written = options && entryOf(options, option)?.initializer;
  if (written && loading.form === 'includes') return addInclude(patch, written, entity, hops);
  if (written) return addToPaths(draft, written, path, value());
  if (options) return addEntry(draft, options, option, value());
  const entry = `${option}: ${value()}`;
  if (at >= 0)
    return insertItem(draft, call.arguments, '{}, '.repeat(at - args.length) + braced([entry], draft.style));
  if (!condition || method.args[0] !== 'where' || !loading.withOptions)
    unclear('the finder takes no options');
  const where = condition.getText() === 'where' ? 'where' : `where: ${condition.getText()}`;
  draft.splice(
    { start: name.getStart(), end: name.end, text: loading.withOptions(name.text) },
    { start: condition.getStart(), end: condition.end, text: braced([where, entry], draft.style) },
  );
}

/** As a manager's finders do, and a repository's do not. */
function takesEntityFirst(patch: Patch, call: MethodCall, entity: Entity): boolean {
  const [first] = call.arguments;
  if (!first || asObject(first) || asArray(first)) return false;
  if (ts.isStringLiteralLike(first)) return first.text === entity.name || first.text === entity.table?.value;
  if (patch.names(call.getSourceFile().fileName).refersTo(first, entity)) return true;
  const mayBeClass = /(?:^|\.)\p{Lu}\p{Ll}\w*$/u.test(first.getText());
  const mayBeManager = /(?:\bem|manager)$/i.test(call.expression.expression.getText());
  return mayBeClass || mayBeManager ? unclear('the first argument may be the entity') : false;
}

function namesCollection(condition: ts.Node, hops: Hops): boolean {
  const keys = descendantsOf(condition).filter(ts.isObjectLiteralElementLike).map(keyOf);
  return hops.some(({ relation }) => isToMany(relation) && keys.includes(relation.path.split('.').at(-1)));
}

function addToPaths(draft: Draft, written: ts.Expression, path: string, whole: string): void {
  const [object, list] = [asObject(written), asArray(written)];
  if (object) return addPath(draft, object, path.split('.'));
  if (!list)
    return written.getText() === 'false' ? replaceValue(draft, written, whole) : unclear('not written here');
  if (list.elements.some((each) => ts.isStringLiteralLike(each) && each.text === path)) return;
  const shorter = list.elements.find(
    (each) => ts.isStringLiteralLike(each) && path.startsWith(`${each.text}.`),
  );
  if (shorter) draft.replace(shorter, quoted(path, draft.style));
  else insertItem(draft, list.elements, quoted(path, draft.style));
}
