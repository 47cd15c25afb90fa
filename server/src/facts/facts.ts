import type { Span } from '../findings/finding';
import type { Initializer, Written } from '../model/member';

// What is kept of a file once its syntax tree is gone. Nothing here depends on another file or on an ORM.

export type Constant = string | number | boolean | null | undefined;

export type Expression = { span: Span } & (
  | { kind: 'constant'; value: Constant }
  | { kind: 'name'; name: string; scope: Scope }
  /** The span is the name after the dot. */
  | { kind: 'member'; object: Expression; name: string }
  | CallExpression
  | { kind: 'array'; items: Expression[] }
  | { kind: 'object'; entries: ObjectEntry[] }
  | { kind: 'spread'; operand: Expression }
  /** What a rest pattern leaves of an object. */
  | { kind: 'rest'; object: Expression; taken: string[] }
  | { kind: 'operation'; operator: Operator; operands: Expression[] }
  /** Without a body where that is too long to be a mapping's helper. */
  | {
      kind: 'function';
      id: string;
      parameters: Declaration[];
      body?: Step[];
      returns?: TypeExpression;
      /** The ids of the functions in the object that it ends by returning, by their keys. */
      methods?: ReadonlyMap<string, string>;
    }
  | { kind: 'class'; facts: ClassFacts }
  | { kind: 'unknown' }
);

export interface CallExpression {
  kind: 'call';
  span: Span;
  callee: Expression;
  args: Expression[];
  isNew: boolean;
  /** Set where the argument has the shape of an entity schema. */
  schemaId?: string;
}

export type Operator =
  '?:' | '??' | '||' | '&&' | '===' | '!==' | '==' | '!=' | '+' | '!' | 'typeof' | 'default';

/** A spread has no key, and neither has an entry whose key is computed. */
export interface ObjectEntry {
  key?: Written<string>;
  computedKey?: Expression;
  value: Expression;
}

export type Step =
  | { kind: 'declare'; declaration: Declaration }
  /** `value` is absent where a part of the variable's value is changed. */
  | { kind: 'assign'; name: string; scope: Scope; value?: Expression }
  | { kind: 'if'; condition: Expression; then: Step[]; otherwise: Step[] }
  | { kind: 'return' | 'evaluate'; value: Expression };

export type Declaration =
  /** `name` is `*` for the whole module. */
  | { kind: 'import'; module: string; name: string; span: Span }
  | { kind: 'parameter'; rest: boolean }
  | { kind: 'variable'; value?: Expression; type?: TypeExpression; mutable: boolean; isEnum?: boolean };

export type TypeDeclaration =
  | { kind: 'alias'; type: TypeExpression; parameters: TypeDeclaration[] }
  | { kind: 'interface'; name: string; members: TypeMembers; bases: TypeExpression[] }
  | { kind: 'type-parameter' };

export interface Scope {
  parent?: Scope;
  values: Map<string, Declaration>;
  types?: Map<string, TypeDeclaration>;
}

export type TypeExpression = { span: Span } & (
  | {
      kind: 'keyword';
      name: 'string' | 'number' | 'bigint' | 'boolean' | 'null' | 'undefined' | 'any' | 'object';
      /** Those of an object type. */
      members?: TypeMembers;
    }
  /** `name` is a name, or a member of one. */
  | { kind: 'reference'; name: Expression; args: TypeExpression[] }
  | { kind: 'typeof'; name: Expression }
  | { kind: 'array'; element: TypeExpression }
  | { kind: 'union' | 'intersection'; parts: TypeExpression[] }
  | { kind: 'unknown' }
);

/** The properties of an interface or object type, less those of a primitive type. An index signature is `[]`. */
export type TypeMembers = ReadonlyMap<string, TypeExpression>;

export interface PropertyFacts {
  name: string;
  span: Span;
  declaration: Span;
  form: 'field' | 'declared' | 'accessor' | 'method' | 'parameter';
  decorators: Expression[];
  /** For a method, what it returns. */
  type?: TypeExpression;
  /** The type that the initialiser shows, where there is no annotation. */
  inferredType?: TypeExpression;
  optional: boolean;
  initializers: Initializer[];
  alwaysInitialized: boolean;
  /** The id of its code, for a method or a field that holds a function. */
  code?: string;
  /** The field named by an `@indexBy` doc tag. */
  indexBy?: Written<string>;
}

export interface ClassFacts {
  id: string;
  name: string;
  span: Span;
  declaration: Span;
  decorators: Expression[];
  base?: Expression;
  baseTypeArgs: TypeExpression[];
  interfaces: TypeExpression[];
  typeParameters: TypeDeclaration[];
  abstract: boolean;
  /** Only declared here, as in a .d.ts file, so its decorators are out of sight. */
  ambient: boolean;
  /** Declared inside a function. */
  nested: boolean;
  /** Has a syntax error, so members may be missing. */
  damaged: boolean;
  /** Instance members only. */
  properties: PropertyFacts[];
  statics: PropertyFacts[];
  /** The `static readonly` fields that hold a string, such as a table's name. */
  staticTexts: Map<string, string>;
  /** The id of its own constructor. */
  constructorCode?: string;
  /** What the constructor always assigns, inherited properties included. */
  assigned: string[];
}

export interface SchemaFacts {
  call: CallExpression;
  nested: boolean;
}

export interface FileFacts {
  file: string;
  scope: Scope;
  /** An exported name is a name in `scope`, an import, or for `export default` any expression. */
  exports: Map<string, string | Declaration>;
  classes: ClassFacts[];
  schemas: SchemaFacts[];
  /** The id of each function that a name can lead to, by where its text starts, white space included. */
  functions: Map<number, string>;
  /** The values of options that configure a whole ORM, such as `namingStrategy`, wherever they stand. */
  settings: { name: string; value: Expression }[];
  hasSyntaxErrors: boolean;
}

export function findValue(name: string, from: Scope | undefined): Declaration | undefined {
  return from && (from.values.get(name) ?? findValue(name, from.parent));
}
