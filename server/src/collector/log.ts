import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { threadId } from 'node:worker_threads';
import {
  LOG_EXTENSION,
  LOG_VERSION,
  ROOT_VARIABLE,
  RUN_FOLDER_VARIABLE,
  type Definition,
  type LogRecord,
  type QueryRecord,
} from '../test-runs/log-format';

// Taken now, before a test can mock them.
const { openSync, writeSync } = fs;

/** Appends each record at once: a worker may be killed at any time, and some never run exit handlers. */
class Log {
  readonly #counts = { site: 0, shape: 0, test: 0 };
  #descriptor?: number;
  #hasFailed = false;

  constructor(
    readonly folder: string | undefined,
    readonly root: string,
  ) {}

  relative(file: string): string {
    return path.relative(this.root, file).replaceAll(path.sep, '/');
  }

  /** Gives the number by which queries refer to it. */
  define(definition: Definition): number {
    this.write(definition);
    return this.#counts[definition.type]++;
  }

  write(record: LogRecord): void {
    this.#append(`${JSON.stringify(record)}\n`);
  }

  /** The same, in a fraction of the time. No string of a query's record needs escaping. */
  writeQuery([site, shape, scope, test, time, rows, flags, lists, key, rest]: QueryRecord): void {
    this.#append(
      `[${site},${shape},"${scope}",${test},${time},${rows},${flags},${lists},"${key}","${rest}"]\n`,
    );
  }

  #append(line: string): void {
    if (this.#hasFailed || this.folder === undefined) return;
    try {
      if (this.#descriptor === undefined) {
        // Process ids are reused, and containers share them.
        const name = `${process.pid}-${threadId}-${randomBytes(4).toString('hex')}${LOG_EXTENSION}`;
        this.#descriptor = openSync(path.join(this.folder, name), 'ax');
        this.write({ type: 'log', version: LOG_VERSION });
      }
      this.#hasFailed = writeSync(this.#descriptor, line) < line.length;
    } catch {
      // Later records would refer to the one that was lost.
      this.#hasFailed = true;
    }
  }
}

export const log = new Log(process.env[RUN_FOLDER_VARIABLE], process.env[ROOT_VARIABLE] ?? process.cwd());
