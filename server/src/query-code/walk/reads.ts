import type { EntityId } from '../../model/member';
import type { SharedQuery } from '../summary/contract';
import type { Statement } from '../summary/steps';
import type { StepRef } from '../summary/summary';
import type { Test } from '../summary/tests';

/** A query or a lazy load, and what has become of its result so far. */
export interface Read extends Omit<Statement, 'entity' | 'method' | 'loads'> {
  kind: 'read';
  entity: EntityId;
  /** The relation paths that it loads, with their prefixes. Absent where they cannot all be seen. */
  loads?: Set<string>;
  /** Whose eager relations it loads: `nested` leaves out those of its own entity. */
  eager: 'all' | 'nested' | 'none';
  /** Its entity, or some of its paths, are up to the function's caller. */
  isOpen?: boolean;
  /** The paths that it loads are among those. */
  takesPaths?: boolean;
  /** It gives a list, so that one of its rows being absent tells nothing. */
  isList?: boolean;
  /** The step that gave its rows: its own, or a call that leads to it. */
  at?: number;
  /** Set for a finder or a builder once it has run. `id` is its place among the function's reads, and `loads` how many paths it then loaded, or -1. */
  run?: {
    id: number;
    query: StepRef;
    form: SharedQuery['form'];
    when: Test[];
    loads: number;
    takesPaths: boolean;
  };
  /** When its result first went where it cannot be followed. */
  escapedAt?: number;
  /** Relation paths that later code has loaded or assigned, and those that it has looked at. One that ends in a dot stands for all below it. */
  filled: Set<string>;
  tested: Set<string>;
}

export function newRead(entity: EntityId, orm: string): Read {
  return { kind: 'read', entity, orm, loads: new Set(), eager: 'all', filled: new Set(), tested: new Set() };
}
