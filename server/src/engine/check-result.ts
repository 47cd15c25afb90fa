import type { Finding, Notice, Place } from '../findings/finding';
import type { Unresolved } from '../model/graph';

export interface CheckResult {
  /** In order of position, before config and disable comments have had their say. */
  findings: Finding[];
  summary: { files: number; entities: number; relations: number; unresolved: number };
  unresolved: (Place & Omit<Unresolved, 'span'>)[];
  notices: Notice[];
}
