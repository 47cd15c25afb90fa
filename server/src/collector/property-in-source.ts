import fs from 'node:fs';
import path from 'node:path';
import type { Frame } from '../test-runs/log-format';
import { log } from './log';

// Taken now, before a test can mock it.
const { readFileSync } = fs;

/** The method must be on the frame's line. The property may be on the line above. */
const LOADED_PROPERTY = /([\p{ID_Continue}$]+)[!?)\s]*\.(?:load\w*|init)\(/gu;

const properties = new WeakMap<Frame, string | undefined>();

/** The `author` of a frame at `book.author.load()` or `wrap(book.author).init()`. */
export function propertyLoadedAt(frame: Frame): string | undefined {
  if (!properties.has(frame)) {
    // A file that cannot be read is not tried again.
    properties.set(frame, undefined);
    const lines = readFileSync(path.resolve(log.root, frame.file), 'utf8').split('\n');
    const above = lines[frame.line - 2] ?? '';
    const loads = [...`${above}\n${lines[frame.line - 1]}`.matchAll(LOADED_PROPERTY)];
    const own = loads.find((load) => load.index + load[0].length > above.length + frame.column);
    properties.set(frame, own?.[1]);
  }
  return properties.get(frame);
}
