import ts from 'typescript';
import { unclear, type Signature } from '../../orms/spelling';
import type { Draft } from '../text/draft';
import { insertItem, removeItem } from '../text/lists';
import { isUndefined } from '../text/nodes';
import { asObject, entryOf, isPlainValue, replaceValue } from '../text/objects';
import { braced } from '../text/style';
import { optionsInObject } from './in-object';
import type { WrittenOptions } from './written-options';

/**
 * `@OneToOne(() => User, 'profile', { owner: true })`, in every form that its signature allows.
 * A last argument that is no literal may hold the options, unless `isType` says that it names a type.
 */
export function optionsInDecorator(
  draft: Draft,
  { expression: call }: ts.Decorator,
  { parameters, optionsAt: [first, last], positionalOnly }: Signature,
  isType: (argument: ts.Expression) => boolean,
): WrittenOptions {
  const list = ts.isCallExpression(call) ? call.arguments : undefined;
  const all = [...(list ?? [])];
  if (all.some(ts.isSpreadElement)) unclear('spread arguments');
  const isPositional = (argument: ts.Expression, at: number): boolean => {
    if (at >= parameters.length || asObject(argument)) return false;
    if (positionalOnly && at < first) return true;
    return isPlainValue(argument) || at < all.length - 1 || isType(argument);
  };
  const count = all.findIndex((argument, at) => !isPositional(argument, at));
  const positional = count < 0 ? all : all.slice(0, count);
  const rest = all[positional.length];
  if (all.length > positional.length + 1) unclear('more than one options argument');

  const object = (): ts.ObjectLiteralExpression | undefined =>
    rest && (asObject(rest) ?? unclear('the options are not written here'));
  const argumentFor = (option: string): ts.Expression | undefined => positional[parameters.indexOf(option)];
  const append = (text: string): void =>
    list ? insertItem(draft, list, text) : draft.insert(call.end, `(${text})`);

  function addOptions(entry: string): void {
    const [folded, ...more] = positional.slice(last);
    const padding = positional.length > 0 ? Math.max(0, first - positional.length) : 0;
    if (!folded) return append('undefined, '.repeat(padding) + braced([entry], draft.style));
    // These arguments cannot be followed by options, so they become options themselves.
    const entries = [folded, ...more].map(
      (argument, at) => `${parameters[last + at]}: ${argument.getText()}`,
    );
    const text = braced([...entries, entry], draft.style);
    draft.splice({ start: folded.getStart(), end: (more.at(-1) ?? folded).end, text });
  }

  /** With the placeholders that only stood there for its sake. */
  function removeLast(argument: ts.Expression, within: ts.NodeArray<ts.Expression>): void {
    const kept = all.slice(0, all.indexOf(argument)).findLast((each) => !isUndefined(each));
    if (kept && all[all.indexOf(kept) + 1] !== argument)
      draft.splice({ start: kept.end, end: argument.end, text: '' });
    else removeItem(draft, within, argument);
  }

  return {
    find(option) {
      const argument = argumentFor(option);
      const options = argument && !isUndefined(argument) ? undefined : object();
      return options ? entryOf(options, option)?.initializer : argument;
    },

    set(option, value) {
      const argument = argumentFor(option);
      if (argument) return replaceValue(draft, argument, value);
      const options = object();
      const isNext = parameters[positional.length] === option;
      if (isNext && !options) append(value);
      else if (isNext && positionalOnly && list) insertItem(draft, list, value, positional.length);
      else if (options) optionsInObject(draft, options).set(option, value);
      else addOptions(`${option}: ${value}`);
    },

    unset(option) {
      const argument = argumentFor(option);
      if (argument && list && !isUndefined(argument)) {
        if (argument === all.at(-1)) removeLast(argument, list);
        else if (argument === positional.at(-1) && positional.length > first)
          removeItem(draft, list, argument);
        else draft.replace(argument, 'undefined');
        return true;
      }
      const options = object();
      if (!options || !rest || !list || !entryOf(options, option)) return false;
      const holdsNothingElse = options.properties.length === 1 && !/\/[/*]/.test(options.getText());
      if (holdsNothingElse) removeLast(rest, list);
      else optionsInObject(draft, options).unset(option);
      return true;
    },
  };
}
