import type { Thresholds } from '../config/config';
import { cached } from '../source/cached';
import { Recurrences, type Duplicate, type Loop, type Violation } from './evidence';
import { Flag, SCOPE_LETTERS, type ScopeKind, type ViolationRecord } from './log-format';
import type { Query, Site } from './query';
import { Scope } from './scope';
import { inSameFunction } from './sites';

/** Nothing marks the end of a scope. One that has been idle for this many queries is taken to be over. */
const IDLE_QUERIES = 5000;
const KINDS = new Map(
  Object.entries(SCOPE_LETTERS).map(([kind, letter]) => [letter as string, kind as ScopeKind]),
);

/** Looks for repeats as the queries stream by, one log after another. */
export class Detector {
  readonly loops = new Recurrences<Loop>();
  readonly duplicates = new Recurrences<Duplicate>();
  readonly violations = new Recurrences<Violation>();
  readonly #scopes = new Map<string, Scope>();
  #queries = 0;

  constructor(private readonly thresholdsFor: (site: Site) => Thresholds) {}

  add(query: Query): void {
    if (++this.#queries % IDLE_QUERIES === 0) this.#closeIdle(this.#queries - IDLE_QUERIES);
    const { kind, sql } = query.shape;
    if (kind === 'write' && /^delete/i.test(sql)) this.#noteDelete(query);
    if (kind !== 'read' || query.flags & Flag.failed || query.site.isSetup) return;
    if (query.scope.startsWith(SCOPE_LETTERS.setup)) return;
    this.#scopeOf(query).addRead(query);
  }

  addViolation({ table, constraint, columns, cause }: ViolationRecord, query: Query): void {
    const { kind: scope, violations } = this.#scopeOf(query);
    violations.push({
      query,
      scope,
      count: 1,
      milliseconds: query.milliseconds,
      table,
      constraint,
      columns,
      cause,
    });
  }

  endLog(): void {
    this.#closeIdle(Infinity);
  }

  #scopeOf({ scope: id }: Query): Scope {
    const scope = cached(
      this.#scopes,
      id,
      () => new Scope(KINDS.get(id.charAt(0)) ?? 'process', this.#queries),
    );
    scope.usedAt = this.#queries;
    return scope;
  }

  /** The function whose insert failed goes on to delete from that table. A test that does so is tidying up. */
  #noteDelete({ scope, shape, site }: Query): void {
    for (const violation of this.#scopes.get(scope)?.violations ?? []) {
      const isFollowUp = inSameFunction(violation.query.site.frames[0], site.frames[0]) && !site.isTestCode;
      if (isFollowUp && violation.table === shape.table) violation.cause ??= 'insert-before-delete';
    }
  }

  #closeIdle(since: number): void {
    for (const [id, scope] of this.#scopes) {
      if (scope.usedAt < since) {
        this.#scopes.delete(id);
        this.#close(scope);
      } else if (scope.openedAt < since) scope.compact();
    }
  }

  #close(scope: Scope): void {
    const found = scope.close(this.thresholdsFor);
    for (const loop of found?.loops ?? []) this.loops.add(loop);
    for (const duplicate of found?.duplicates ?? []) this.duplicates.add(duplicate);
    for (const violation of scope.violations)
      this.violations.add(violation, `${violation.constraint} ${violation.cause}`);
  }
}
