import type ts from 'typescript';
import type { Draft } from '../text/draft';
import { removeItem } from '../text/lists';
import { addEntry, entryOf, replaceValue } from '../text/objects';
import type { WrittenOptions } from './written-options';

/** `{ nullable: true }` */
export function optionsInObject(draft: Draft, object: ts.ObjectLiteralExpression): WrittenOptions {
  return {
    find: (option) => entryOf(object, option)?.initializer,
    set(option, value) {
      const entry = entryOf(object, option);
      if (entry) replaceValue(draft, entry.initializer, value);
      else addEntry(draft, object, option, value);
    },
    unset(option) {
      const entry = entryOf(object, option);
      if (entry) removeItem(draft, object.properties, entry);
      return entry !== undefined;
    },
  };
}
