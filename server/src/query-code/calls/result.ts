import { apiOf } from '../orm/api';
import { callBuilder } from '../orm/builder';
import { callMethod } from '../orm/methods';
import { noteClosedQuery } from '../orm/statements';
import { UNKNOWN_ENTITY } from '../outside/shape';
import type { SharedQuery } from '../summary/contract';
import { termAt } from '../summary/steps';
import { isUndefined, withDefault, type Argument, type Recipe, type Term } from '../summary/terms';
import { decide, openTest } from '../summary/tests';
import type { Call } from '../walk/calls';
import { escape, join } from '../walk/flow';
import { spreadInto, spreadItems } from '../walk/literals';
import { partOf } from '../walk/peek';
import type { Read } from '../walk/reads';
import { resolve } from '../walk/resolve';
import {
  objectOf,
  openUp,
  optionsOf,
  unresolved,
  type ArrayLiteral,
  type Held,
  type Source,
} from '../walk/values';
import type { Walk } from '../walk/walk';
import type { Application } from './call';
import { queriesIn } from './contract-from';
import { holdsRows } from './replay-uses';

/** Makes a callee's shared queries again with the call's arguments, and gives what it then returns. */
export function resultOf(application: Application, walk: Walk): Held {
  const { contract, step } = application;
  // A finder may give no row, so a test of one rules nothing out.
  const given = (position: number): Term => {
    const term = termAt(step, position);
    return term?.kind === 'row' ? undefined : term;
  };
  const mayHold = ({ when }: Pick<SharedQuery, 'when'>): boolean =>
    when.every((test) => decide(test, given) !== false);
  const returns = [...new Set(contract.returns.filter(mayHold).map(({ value }) => value))];
  const returned = new Set(returns.flatMap(queriesIn));
  const values = new Values(application, walk);
  for (const query of contract.queries) if (mayHold(query)) values.run(query, returned.has(query.id));
  if (application.call.isDiscarded) return undefined;
  const [first, ...others] = returns.map((term) => values.of(term));
  return others.reduce((a, b) => join(a, b, walk), first);
}

/** Turns the terms of a contract into values of the caller. */
class Values {
  readonly #reads = new Map<number, Read>();

  constructor(
    private readonly application: Application,
    private readonly walk: Walk,
  ) {}

  run(query: SharedQuery, isReturned: boolean): void {
    const { walk, application } = this;
    const count = walk.reads.length;
    const when = query.when.flatMap((test) => openTest(application.decide(test)) ?? []);
    const { form } = query;
    this.#replay({ query: { ...query, when }, isReturned }, () =>
      'calls' in form ? this.#cook(form) : void noteClosedQuery(form, walk),
    );
    const read = walk.reads[count];
    if (!read) return;
    this.#reads.set(query.id, read);
    for (const path of query.filled) read.filled.add(path);
    if (query.isShared) read.escapedAt = 0;
  }

  of(term: Term): Held {
    const { walk } = this;
    switch (term?.kind) {
      case 'argument':
        return this.#argument(term);
      case 'array': {
        const array: ArrayLiteral = {
          kind: 'array',
          items: term.items.map((item) => this.of(item)),
          complete: term.complete,
        };
        for (const spread of term.spreads) spreadItems(array, this.#literal(spread), walk);
        return array;
      }
      case 'object':
        return this.#object(term);
      case 'either':
        return { kind: 'either', options: term.options.flatMap((option) => optionsOf(this.of(option))) };
      case 'declared':
        return unresolved(term.root, term.steps);
      case 'repository':
        return this.#repository(term);
      case 'builder':
        return this.#replay({}, () => this.#cook(term.recipe));
      case 'row': {
        const read = term.origin && this.#reads.get(term.origin.query);
        const origin = read && term.origin && { read, path: term.origin.path };
        const entity = origin?.path === '' ? origin.read.entity : term.entity;
        return { kind: 'row', entity, origin, isFirst: term.isFirst };
      }
      case 'list':
        return { kind: 'list', item: this.of(term.item), whole: this.#reads.get(term.wholeOf ?? -1) };
      case 'tally': {
        const read = this.#reads.get(term.query);
        return read && { kind: 'check', emptyIfTrue: [], emptyIfFalse: [read] };
      }
      case 'function':
        return undefined;
      default:
        return term;
    }
  }

  #argument({ position, path, defaults = {} }: Argument): Held {
    let held = this.application.argumentAt(position);
    for (let depth = 0; ; depth++) {
      if (depth in defaults) held = this.#orElse(held, defaults[depth]);
      const name = path[depth];
      if (name === undefined) return held;
      const parts = optionsOf(held).map((option) => partOf(this.#spreadOut(option, name), name, this.walk));
      // Which of several is meant cannot be told.
      if (parts.includes(undefined) && /^(?:array|object)$/.test(held?.kind ?? '') && holdsRows(held))
        escape(held, this.walk);
      held = parts.length > 1 ? { kind: 'either', options: parts.flatMap(optionsOf) } : parts[0];
      if (held?.kind === 'link') held = { ...held, span: this.application.call.name.span };
    }
  }

  /** A property that an object lacks comes from the one argument that is spread into it. */
  #spreadOut(held: Held, name: string): Held {
    const [spread, another] =
      held?.kind === 'object' && held.isWhole && !held.entries.has(name) ? (held.spreads ?? []) : [];
    return spread && !another && !spread.omits.includes(name) ? spread.value : held;
  }

  #orElse(held: Held, fallback: Term): Held {
    if (held?.kind === 'either')
      return {
        kind: 'either',
        options: held.options.flatMap((option) => optionsOf(this.#orElse(option, fallback))),
      };
    if (isUndefined(held)) return this.of(fallback);
    return held?.kind === 'unresolved' && held.argument
      ? { ...held, argument: withDefault(held.argument, fallback) }
      : held;
  }

  #object({ entries, spreads, complete }: Extract<Term, { kind: 'object' }>): Held {
    const object = objectOf({});
    const isEarly = (name: string): boolean => spreads.some(({ over }) => over.includes(name));
    for (const [name, term] of entries) if (isEarly(name)) object.entries.set(name, { value: this.of(term) });
    for (const { value, omits } of spreads) spreadInto(object, this.#literal(value), this.walk, omits);
    for (const [name, term] of entries)
      if (!isEarly(name)) object.entries.set(name, { value: this.of(term) });
    if (!complete) openUp(object);
    return object;
  }

  /** Shared options are often a constant of another file. */
  #literal(term: Term): Held {
    const held = this.of(term);
    const isName = held?.kind === 'unresolved' && held.root.kind === 'name' && held.steps.length === 0;
    return isName ? resolve(held, this.walk) : held;
  }

  #repository({ of, ...shape }: Extract<Term, { kind: 'repository' }>): Source {
    if (shape.entity !== UNKNOWN_ENTITY) return shape;
    const candidates = of.flatMap((term) => optionsOf(this.of(term)));
    for (const candidate of candidates) {
      const found = resolve(candidate, this.walk);
      if (found?.kind === 'repository' && found.entity !== UNKNOWN_ENTITY)
        return {
          ...shape,
          entity: found.entity,
          overrides: [...shape.overrides, ...found.overrides],
          scopes: found.scopes ?? shape.scopes,
        };
    }
    return { ...shape, of: candidates };
  }

  #replay(what: { query?: SharedQuery; isReturned?: boolean }, make: () => Held): Held {
    const before = this.walk.replaying;
    this.walk.replaying = { call: this.application.step, ...what };
    const held = make();
    this.walk.replaying = before;
    return held;
  }

  /** Makes the calls of a recipe, as if they were written at the call. */
  #cook({ source, calls, openedAt }: Recipe): Held {
    const { walk, application } = this;
    const { call: outer } = application;
    let held = this.of(source);
    for (const [at, { name, args }] of calls.entries()) {
      const mark = walk.mark();
      const call: Call = {
        span: outer.span,
        name: { value: name, span: outer.name.span },
        args: args.map((term) => this.of(term)),
        argNodes: [],
        argCauses: [],
        receiverCauses: [],
        mark,
        argsMark: mark,
      };
      if (at === openedAt) escape(held, walk);
      if (held?.kind === 'builder') held = callBuilder(held, call, walk);
      else if (held?.kind === 'manager' || held?.kind === 'repository') {
        const method = apiOf(held.orm).methods.get(name);
        held = (method && callMethod(held, method, call, walk)) || undefined;
      }
    }
    if (openedAt === calls.length) escape(held, walk);
    return held;
  }
}
