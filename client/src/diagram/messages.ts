import type { Diagram } from '../../../server/src/diagram/diagram';
import type { Place } from '../../../server/src/findings/finding';

export interface ToWebview {
  /** `show` starts afresh; `update` keeps the focus and the zoom. */
  type: 'show' | 'update';
  diagram: Diagram;
  /** Where the user came from. A large diagram opens at the entity in this file. */
  file?: string;
}

export type FromWebview = { type: 'ready' } | { type: 'open'; place: Place };
