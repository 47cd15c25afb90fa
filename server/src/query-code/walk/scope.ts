import type ts from 'typescript';
import type { Cause, Loop } from '../summary/control';
import type { Held } from './values';

export interface Variable {
  value: Held;
  /** What its annotation says, for when the value is not known. */
  declared: Held;
  causes: Cause[];
  isConstant: boolean;
  /** The walk of the function that declares it. */
  owner: object;
  /** It is declared around the function, so other code may see it at any time. */
  isOuter?: boolean;
  /** How many loops enclose its declaration. */
  loopDepth: number;
  /** Declared in this loop's head. */
  itemOf?: Loop;
  /** It is the second of a pair, such as a map's entry. */
  isGroup?: boolean;
  /** Taken from a map or a list by key, as from a cache. */
  lookedUpIn?: 'map' | 'list';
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
