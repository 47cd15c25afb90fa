import type { Draft } from '../text/draft';
import { insertCalls } from '../text/lists';
import { chainOf, type MethodCall } from '../text/nodes';
import type { WrittenOptions } from './written-options';

/** `p.manyToOne(Author).nullable()`, whose first call names the kind of property. */
export function optionsInBuilder(draft: Draft, last: MethodCall): WrittenOptions {
  const callOf = (option: string): MethodCall | undefined =>
    chainOf(last)
      .slice(1)
      .findLast(({ expression }) => expression.name.text === option);
  return {
    find: (option) => callOf(option)?.arguments[0],
    set(option, value) {
      const [call, text] = [callOf(option), `${option}(${value === 'true' ? '' : value})`];
      if (call) draft.splice({ start: call.expression.name.getStart(), end: call.end, text });
      else insertCalls(draft, last, [text]);
    },
    unset(option) {
      const call = callOf(option);
      if (call) draft.splice({ start: call.expression.expression.end, end: call.end, text: '' });
      return call !== undefined;
    },
  };
}
