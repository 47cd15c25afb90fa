import type { RuleInfo } from './rule-info';

/** Reported by policy/, which alone knows what each comment silenced. */
export const unusedDisable: RuleInfo = {
  id: 'unused-disable',
  summary: 'A disable comment silences nothing',
  severity: 'warning',
};
