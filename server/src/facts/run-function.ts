import type { Span } from '../findings/finding';
import { frameOf, type Evaluator } from './evaluator';
import { findValue, type Step } from './facts';
import {
  constant,
  isTruthy,
  unknown,
  type CallValue,
  type Frame,
  type FunctionValue,
  type Value,
} from './values';

/** Sees a call that the evaluator cannot follow, and may give its result. */
export type Observer = (call: CallValue, uncertain: boolean) => Value | undefined;

/** Runs a small function on known values. Where a condition is undecided, both branches run in doubt. */
export function runFunction(
  evaluator: Evaluator,
  { code, frame: parent }: FunctionValue,
  args: Value[],
  span: Span,
): Value {
  const frame: Frame = { values: new Map(), parent };
  code.parameters.forEach((parameter, position) => {
    const value: Value | undefined =
      parameter.kind === 'parameter' && parameter.rest
        ? { kind: 'array', span, items: args.slice(position), complete: true }
        : args[position];
    frame.values.set(parameter, value ?? constant(undefined, span));
  });
  const outerDoubt = evaluator.doubt;
  const results: Value[] = [];

  /** True if the function has certainly returned. */
  function run(steps: Step[]): boolean {
    return steps.some((step) => {
      if (step.kind === 'if') return branch(step);
      if (step.kind === 'declare') {
        const written = step.declaration.kind === 'variable' ? step.declaration.value : undefined;
        frame.values.set(
          step.declaration,
          written ? evaluator.evaluate(written, frame) : constant(undefined, span),
        );
      } else if (step.kind === 'assign') {
        const declaration = findValue(step.name, step.scope);
        const value =
          step.value && evaluator.doubt === outerDoubt
            ? evaluator.evaluate(step.value, frame)
            : unknown(span);
        if (declaration) frameOf(declaration, frame)?.values.set(declaration, value);
      } else {
        const value = evaluator.evaluate(step.value, frame);
        if (step.kind === 'return') results.push(value);
      }
      return step.kind === 'return';
    });
  }

  function branch({ condition, then, otherwise }: Extract<Step, { kind: 'if' }>): boolean {
    const holds = isTruthy(evaluator.evaluate(condition, frame));
    if (holds !== undefined) return run(holds ? then : otherwise);
    const resultsBefore = results.length;
    evaluator.doubt++;
    const returned = [run(then), run(otherwise)];
    // After a return that may have happened, the rest stays in doubt.
    if (results.length === resultsBefore) evaluator.doubt--;
    return !returned.includes(false);
  }

  try {
    if (!run(code.body ?? [])) results.push(constant(undefined, span));
  } finally {
    evaluator.doubt = outerDoubt;
  }
  return results.length === 1 && results[0] ? results[0] : unknown(span);
}
