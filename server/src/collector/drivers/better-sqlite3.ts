import { StatementParser } from '../../test-runs/sql/statement';
import { safely, wrap, type Method, type Patch } from '../patch';
import { observe, type Observer, type Outcome } from './observer';

interface Database {
  prepare(sql: string): object;
  close(): void;
}

interface Prepared {
  source: string;
  database: object;
}

const parser = new StatementParser('sqlite');
/** A statement that has been bound runs with no arguments. */
const bound = new WeakMap<object, unknown[]>();

const OUTCOMES: Record<string, (result: never) => Outcome> = {
  all: (rows: unknown[]) => ({ rows }),
  get: (row: unknown) => ({ rows: row === undefined ? [] : [row] }),
  run: ({ changes }: { changes: number }) => ({ count: changes }),
  iterate: () => ({}),
};

export function betterSqlite3Patches(observer: Observer): Patch[] {
  // The class of statements is native, so every sandbox of a process shares it.
  const patched = new WeakSet<object>();
  function patchStatements(statement: object): object {
    const prototype = Object.getPrototypeOf(statement) as object;
    if (patched.has(prototype)) return statement;
    patched.add(prototype);
    for (const [method, outcome] of Object.entries(OUTCOMES))
      wrap(prototype, method, (run) => observed(observer, run, outcome));
    wrap(prototype, 'bind', remembering);
    return statement;
  }

  function apply(Class: { new (file: string): Database; prototype: object }): void {
    wrap(Class.prototype, 'exec', (exec) => observed(observer, exec, () => ({})));
    wrap(
      Class.prototype,
      'prepare',
      (prepare) =>
        function (this: Database, ...args: unknown[]) {
          const statement = prepare.apply(this, args) as object;
          return safely(() => patchStatements(statement)) ?? statement;
        },
    );
    if (!observer.comesLate) return;
    const database = new Class(':memory:');
    database.prepare('select 1');
    database.close();
  }
  return [{ file: 'better-sqlite3/lib/database.js', apply }];
}

function remembering(bind: Method): Method {
  return function (this: object, ...args: unknown[]): unknown {
    const statement = bind.apply(this, args);
    bound.set(this, args);
    return statement;
  };
}

/** For the methods of a statement, and for a database's `exec`, which takes the SQL itself. */
function observed(observer: Observer, run: Method, outcome: (result: never) => Outcome): Method {
  return function wrapper(this: Partial<Prepared>, ...args: unknown[]): unknown {
    const finish = observe(observer, wrapper, () => ({
      connection: this.database ?? this,
      statement: parser.parse(this.source ?? String(args[0])),
      parameters: (bound.get(this) ?? args).flat(),
    }));
    try {
      const result = run.apply(this, args);
      finish(() => outcome(result as never));
      return result;
    } catch (error) {
      finish(() => failure(error as Error));
      throw error;
    }
  };
}

function failure({ message }: Error): Outcome {
  const failed = /^UNIQUE constraint failed: (?:index '(.*)'|(.*))$/.exec(message);
  if (!failed) return { failed: true };
  const columns = failed[2]?.split(', ').map((name) => name.slice(name.indexOf('.') + 1));
  return { failed: true, violation: { constraint: failed[1], columns } };
}
