import type ts from 'typescript';
import type { Cause, Loop } from './events';
import type { Held } from './values';

export interface Variable {
  value: Held;
  /** What its annotation says, for when the value is not known. */
  declared: Held;
  causes: Cause[];
  isConstant: boolean;
  /** The run of a function that it belongs to. Other functions may see it at any time. */
  run: object;
  /** How many loops enclose its declaration. */
  loopDepth: number;
  /** Declared in this loop's head. */
  itemOf?: Loop;
  /** Taken from a map or a list by key, as from a cache. */
  isLookedUp?: boolean;
  /** A parameter of a followed call, and whether that call has an argument for it. */
  argument?: 'given' | 'omitted';
  /** What it was bound to, before its annotation had a say. */
  given: Held;
}

export class Scope {
  readonly variables = new Map<string, Variable>();

  /** The type parameters in force, which hide the file's types of the same name. */
  readonly typeParameters: readonly ts.TypeParameterDeclaration[];

  constructor(
    readonly parent?: Scope,
    { typeParameters }: { typeParameters?: readonly ts.TypeParameterDeclaration[] } = {},
  ) {
    const outer = parent?.typeParameters ?? [];
    this.typeParameters = typeParameters ? [...outer, ...typeParameters] : outer;
  }

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.parent?.find(name);
  }
}
