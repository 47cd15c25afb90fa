import type { Span } from '../../findings/finding';
import type { Contract } from './contract';
import type { Loop } from './control';
import type { Names } from './names';
import type { Step } from './steps';

/** A file, `#`, and the function's name in it. It stays the same while the file is typed in. */
export type FunctionId = string;

/** A step of any function, without its position in the text. */
export interface StepRef {
  in: FunctionId;
  at: number;
}

/**
 * What one function does with entities, as plain data in terms of its parameters. The callbacks that are
 * written in its calls are a part of it. Entities go by id, so that it outlasts a new graph.
 */
export interface Summary {
  id: FunctionId;
  /** Such as `Harbour.moor`. */
  name: string;
  /** In the order in which they run. */
  steps: Step[];
  names: Names;
  contract: Contract;
  /** It is a file's top level, or belongs to a class that a command line runs. */
  isCommand: boolean;
  resolves?: ResolvedField;
}

/** The field of a GraphQL type that a function resolves. */
export interface ResolvedField {
  type: string;
  field: string;
  span: Span;
  /** The position of the parameter that takes the parent object. */
  parent: number;
}

export function fileOf(id: FunctionId): string {
  return id.slice(0, id.lastIndexOf('#'));
}

export function stepsIn({ steps }: Summary, { firstStep, endStep }: Loop): Step[] {
  return steps.slice(firstStep, endStep);
}
