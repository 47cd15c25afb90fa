import type { EventEmitter } from 'node:events';
import { StatementParser } from '../../test-runs/sql/statement';
import { wrap, type Class, type Method, type Patch } from '../patch';
import { keepBorrowersContext, keepContext, observe, type Observer, type Outcome } from './observer';

interface Command extends EventEmitter {
  /** A plain query has its values inlined by now; a prepared one has `parameters`. */
  sql?: string;
  parameters?: unknown[];
  /** In place of `sql`, where the user prepared it. */
  statement?: { query?: string };
  onResult?: Method;
}

type MysqlError = Partial<Record<'code' | 'sqlMessage', string>>;

const parser = new StatementParser('mysql');

export function mysql2Patches(observer: Observer): Patch[] {
  const patchConnection = (Connection: Class): void =>
    wrap(Connection.prototype, 'addCommand', (addCommand) => observed(observer, addCommand));
  const patchPool = (Pool: Class): void => {
    observer.markEntries?.(Pool.prototype, ['query', 'execute']);
    keepBorrowersContext(observer, Pool.prototype, 'getConnection');
  };
  // The methods moved to base classes during version 3.
  return ['mysql2/lib', 'mysql2/lib/base'].flatMap((folder) => [
    {
      file: `${folder}/connection.js`,
      apply(Connection: Class) {
        observer.markEntries?.(Connection.prototype, ['query', 'execute']);
        patchConnection(Connection);
      },
    },
    { file: `${folder}/pool.js`, apply: patchPool },
  ]);
}

function observed(observer: Observer, addCommand: Method): Method {
  return function wrapper(this: object, command: Command): unknown {
    if (/^(?:Query|Execute)$/.test(command.constructor.name)) {
      const finish = observe(observer, wrapper, () => ({
        connection: this,
        statement: parser.parse(command.sql ?? command.statement?.query ?? ''),
        parameters: command.parameters ?? [],
      }));
      const settle = (error?: MysqlError, result?: unknown): void => finish(() => outcomeOf(error, result));
      if (command.onResult) command.onResult = keepContext(observer, command.onResult, settle);
      else command.once('end', () => settle());
    }
    return addCommand.call(this, command);
  };
}

function outcomeOf(error: MysqlError | undefined, result: unknown): Outcome {
  if (!error)
    return Array.isArray(result)
      ? { rows: result }
      : { count: (result as { affectedRows?: number })?.affectedRows };
  if (error.code !== 'ER_DUP_ENTRY') return { failed: true };
  const [, value, key] = /^[^']*'(.*)'[^']*'([^']*)'$/s.exec(error.sqlMessage ?? '') ?? [];
  return { failed: true, violation: { constraint: key?.split('.').at(-1), value } };
}
