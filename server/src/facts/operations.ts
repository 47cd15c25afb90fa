import type { Expression } from './facts';
import { constant, isAbsent, isTruthy, unknown, type Value } from './values';

type Operation = Extract<Expression, { kind: 'operation' }>;

const TYPE_NAMES: Partial<Record<Value['kind'], string>> = {
  array: 'object',
  object: 'object',
  function: 'function',
  class: 'function',
};

export function operate(
  { operator, operands, span }: Operation,
  evaluate: (operand: Expression) => Value,
): Value {
  const operand = (index: number): Value => (operands[index] ? evaluate(operands[index]) : unknown(span));
  const known = (value: string | boolean | undefined): Value =>
    value === undefined ? unknown(span) : constant(value, span);
  const first = operand(0);
  const truthy = isTruthy(first);
  if (operator === 'default' || operator === '??') {
    const isMissing =
      isAbsent(first) && (operator === '??' || (first.kind === 'constant' && first.value === undefined));
    return isMissing ? operand(1) : first;
  }
  if (truthy === undefined) return unknown(span);
  switch (operator) {
    case '?:':
      return operand(truthy ? 1 : 2);
    case '||':
      return truthy ? first : operand(1);
    case '&&':
      return truthy ? operand(1) : first;
    case '!':
      return known(!truthy);
    case 'typeof':
      return known(first.kind === 'constant' ? typeof first.value : TYPE_NAMES[first.kind]);
    case '+':
      return concatenate([first, ...operands.slice(1).map(evaluate)]) ?? unknown(span);
    default: {
      const equal = areEqual(first, operand(1), operator.length === 3);
      return known(equal === undefined ? undefined : equal === operator.startsWith('='));
    }
  }

  function concatenate(parts: Value[]): Value | undefined {
    const texts = parts.map((part) => (part.kind === 'constant' ? String(part.value) : undefined));
    const isText = first.kind === 'constant' && typeof first.value === 'string';
    return isText && !texts.includes(undefined) ? constant(texts.join(''), span) : undefined;
  }
}

function areEqual(a: Value, b: Value, strictly: boolean): boolean | undefined {
  if (a.kind === 'constant' && b.kind === 'constant') {
    return a.value === b.value || (!strictly && isAbsent(a) && isAbsent(b));
  }
  const oneIsConstant = a.kind === 'constant' || b.kind === 'constant';
  return oneIsConstant && isTruthy(b) !== undefined ? false : undefined;
}
