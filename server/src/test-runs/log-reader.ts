import { createReadStream } from 'node:fs';
import type { Notice } from '../findings/finding';
import { UserError } from '../findings/user-error';
import {
  LOG_VERSION,
  type LogRecord,
  type QueryRecord,
  type ShapeRecord,
  type ViolationRecord,
} from './log-format';
import type { Query, Site, Test } from './query';
import { resolveIn, siteFrom } from './sites';

/** No writes, yet the same query may see other rows after them: a tenant's role or schema, for one. */
const CHANGES_ANSWERS =
  /^(?:rollback|reset|use)\b|\bset (?:local |session )?(?:role|authorization|search_path|schema|\w+\.\w+)\b/i;

export interface LogListener {
  test: (test: Pick<Test, 'name' | 'title' | 'file'>) => Test;
  query: (query: Query) => void;
  violation: (violation: ViolationRecord, query: Query) => void;
}

/** Streams one log, whose paths are taken to be relative to `root`. */
export async function readLog(file: string, root: string, listener: LogListener): Promise<Notice[]> {
  const decoder = new Decoder(root, listener);
  let [rest, line] = ['', 0];
  try {
    for await (const chunk of createReadStream(file, { encoding: 'utf8' })) {
      const lines = (rest + (chunk as string)).split('\n');
      rest = lines.pop() ?? '';
      for (const text of lines) {
        const isFirst = ++line === 1;
        const record = JSON.parse(text) as LogRecord;
        if (isFirst) requireVersion(file, (record as { version?: unknown }).version);
        else decoder.accept(record);
      }
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new UserError(
      `${file}: ${code ? `cannot be read (${code})` : `line ${line} is no record of a query log`}.`,
    );
  }
  return rest === ''
    ? []
    : [{ file, message: 'the last line is torn, as when a process is killed, and was skipped.' }];
}

export function requireVersion(file: string, version: unknown): void {
  if (version === LOG_VERSION) return;
  if (version === undefined) throw new UserError(`${file}: this is no query log, since it names no version.`);
  throw new UserError(
    `${file}: the query log is of version ${JSON.stringify(version)}, and this ORM Lens reads version ${LOG_VERSION}.`,
  );
}

class Decoder {
  readonly #sites: Site[] = [];
  readonly #shapes: ShapeRecord[] = [];
  readonly #tests: Test[] = [];
  #last?: Query;
  #writes = 0;

  constructor(
    private readonly root: string,
    private readonly listener: LogListener,
  ) {}

  accept(record: LogRecord): void {
    if (Array.isArray(record)) this.listener.query((this.#last = this.#queryFrom(record)));
    else if (record.type === 'site') this.#sites.push(siteFrom(record, this.root));
    else if (record.type === 'shape' && typeof record.sql === 'string') this.#shapes.push(record);
    else if (record.type === 'violation' && this.#last) this.listener.violation(record, this.#last);
    else if (record.type === 'test') {
      const { name, title, file } = record;
      this.#tests.push(this.listener.test({ name, title, file: file && resolveIn(this.root, file) }));
    } else throw new Error('unknown record');
  }

  #queryFrom(record: QueryRecord): Query {
    const [siteId, shapeId, scope, testId, microseconds, rows, flags, lists, keyHash, restHash] = record;
    const [site, shape, test] = [this.#sites[siteId], this.#shapes[shapeId], this.#tests[testId]];
    if (!site || !shape || typeof restHash !== 'string') throw new Error('incomplete query');
    if (shape.kind === 'write' || (shape.kind === 'other' && CHANGES_ANSWERS.test(shape.sql))) this.#writes++;
    const [milliseconds, writes] = [microseconds / 1000, this.#writes];
    return { site, shape, scope, test, milliseconds, rows, flags, lists, keyHash, restHash, writes };
  }
}
