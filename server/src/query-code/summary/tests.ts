import { isUndefined, NOTHING, withDefault, type Argument, type Term } from './terms';

/** A condition on a function's arguments. */
export type Test =
  | { kind: 'truthy'; value: Term }
  | { kind: 'equal'; left: Term; right: Term; isLoose: boolean }
  | { kind: 'not'; of: Test }
  | { kind: 'both'; left: Test | undefined; right: Test | undefined };

/** A test that is decided, one that still waits for arguments, or `undefined` where none can decide it. */
export type Verdict = boolean | Test | undefined;

export function not(verdict: Verdict): Verdict {
  if (typeof verdict === 'boolean') return !verdict;
  return verdict?.kind === 'not' ? verdict.of : verdict && { kind: 'not', of: verdict };
}

export function both(left: Verdict, right: Verdict): Verdict {
  if (left === false || right === false) return false;
  if (left === true || right === true) return left === true ? right : left;
  return (left ?? right) && { kind: 'both', left, right };
}

export function truthy(value: Term): Verdict {
  if (value?.kind === 'argument') return { kind: 'truthy', value };
  if (value?.kind === 'constant') return Boolean(value.value);
  return /^(?:array|object|row|list|function|manager|repository)$/.test(value?.kind ?? '') || undefined;
}

export function equal(left: Term, right: Term, isLoose: boolean): Verdict {
  if (!left || !right) return undefined;
  if (left.kind === 'argument' || right.kind === 'argument') return { kind: 'equal', left, right, isLoose };
  if (left.kind === 'constant' && right.kind === 'constant')
    return isLoose ? (left.value ?? null) === (right.value ?? null) : left.value === right.value;
  if (right.kind === 'constant') return truthy(left) === true ? false : undefined;
  // Two members of one enum differ, whatever their values.
  const [a, b] = [enumMember(left), enumMember(right)];
  return a && a.of === b?.of ? a.name === b.name : undefined;
}

function enumMember(term: Term): { of: string; name: string } | undefined {
  if (term?.kind !== 'declared' || term.root.kind !== 'name') return undefined;
  const [name, further] = term.steps;
  return name && !further && /^\p{Lu}/u.test(name) ? { of: term.root.name, name } : undefined;
}

/** How a callee's test turns out at a call, whose arguments `given` gives by position. */
export function decide(test: Test | undefined, given: (position: number) => Term): Verdict {
  const fill = (term: Term): Term => (term?.kind === 'argument' ? partOf(given(term.position), term) : term);
  switch (test?.kind) {
    case 'truthy':
      return truthy(fill(test.value));
    case 'equal':
      return equal(fill(test.left), fill(test.right), test.isLoose);
    case 'not':
      return not(decide(test.of, given));
    case 'both':
      return both(decide(test.left, given), decide(test.right, given));
    default:
      return undefined;
  }
}

function partOf(whole: Term, { path, defaults = {} }: Argument): Term {
  let term = whole;
  for (let depth = 0; ; depth++) {
    if (depth in defaults && isUndefined(term)) term = defaults[depth];
    else if (depth in defaults && term?.kind === 'argument') term = withDefault(term, defaults[depth]);
    const name = path[depth];
    if (name === undefined) return term;
    term = memberOf(term, name);
  }
}

function memberOf(term: Term, name: string): Term {
  if (term?.kind === 'argument') return { ...term, path: [...term.path, name] };
  if (term?.kind === 'constant') return term.value === undefined || term.value === null ? NOTHING : undefined;
  if (term?.kind !== 'object' && term?.kind !== 'array') return undefined;
  if (!term.complete || term.spreads.length > 0) return undefined;
  if (term.kind === 'array')
    return name === 'length' ? { kind: 'constant', value: term.items.length } : undefined;
  const entry = term.entries.find(([key]) => key === name);
  return entry ? entry[1] : NOTHING;
}

/** The test that is left of a verdict, if any. */
export function openTest(verdict: Verdict): Test | undefined {
  return typeof verdict === 'boolean' ? undefined : verdict;
}
