import type { Statement } from './steps';
import type { FunctionId, StepRef } from './summary';
import type { Argument, Recipe, Term } from './terms';
import type { Test } from './tests';

/**
 * The part of a summary that the walk of a caller rests on. It has no positions, so callers are walked again only
 * after an edit that changes it.
 */
export interface Contract {
  parameters: Parameter[];
  /** Whether `uses` tells all that it does with `this`. */
  tracksThis: boolean;
  uses: ArgumentUse[];
  /** Those whose result it returns, and those whose entity or paths are up to its caller. */
  queries: SharedQuery[];
  /** The entities, and the names of the relations, that its queries bring into an identity map. */
  warms: string[];
  returns: { value: Term; when: Test[] }[];
}

export interface Parameter {
  name: string;
  isRest: boolean;
  /** Its type allows for no absent value. */
  isRequired: boolean;
  /** It may be another value after the call. */
  isChanged: boolean;
  /** Where it is used as a list: `''` for the argument itself, or the name of a property. */
  lists: string[];
  /** It is called: only where a cache has no entry, or once for each item of another argument. */
  runs?: { onMiss: boolean; over?: number };
}

/** Something that is done with an argument, or with a part of it. */
export interface ArgumentUse extends Argument {
  /** `read` needs the value to be there; `optional` reads into it by `?.`; `demanded` throws without it. */
  how:
    | 'read'
    | 'optional'
    | 'tested'
    | 'demanded'
    | 'loaded'
    | 'assigned'
    | 'saved'
    | 'called'
    | 'spread'
    | 'passed'
    | 'escaped';
  /** The property that is read, or the method that is called. */
  name?: string;
  /** For `passed`: which function gets it, and at which position. One that is only `declared` is looked up if rows reach it. */
  to?: { callee: FunctionId | Extract<Term, { kind: 'declared' }>; position: number; mayChange: boolean };
  /** The step that shows it, where it may have to be shown. */
  at?: number;
  when: Test[];
  /** Conditions beyond `when` stand in its way. */
  isConditional: boolean;
}

export type ClosedQuery = Statement & { eager: 'all' | 'nested' | 'none'; isList?: boolean };

export interface SharedQuery {
  id: number;
  at: StepRef;
  /** How to make it again with a call's arguments. One that does not depend on them is given as it is. */
  form: Recipe | ClosedQuery;
  when: Test[];
  /** The relations that it loads are up to the caller. */
  takesPaths: boolean;
  /** The relations that were loaded or assigned afterwards. */
  filled: string[];
  /** Code that is out of sight had its rows too. */
  isShared: boolean;
}
