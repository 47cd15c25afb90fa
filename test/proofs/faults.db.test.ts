import { beforeAll, describe, expect, test } from 'vitest';
import { ORM_STACKS } from '../support/stacks';
import { FAULTS, formsOf } from './faults/index';
import { complaintsOf, runInOrm, workspaceOf } from './real-orm';

describe.each(ORM_STACKS)('%s', (stack) => {
  const faults = FAULTS.filter(({ on }) => on.includes(stack));
  let outcomes;
  beforeAll(async () => {
    outcomes = await runInOrm(stack, faults.flatMap(formsOf));
  });

  test.for(faults.map((fault, at) => [fault.rule, fault.title, at]))('%s: %s', ([rule, , at]) => {
    const { severity = 'error', says, harm, works } = faults[at];
    const [faulty, corrected] = formsOf(faults[at]);
    const [harmed, mended] = outcomes.slice(2 * at);

    const findings = workspaceOf(stack, faulty)
      .check()
      .findings.filter((each) => each.rule === rule);
    const reported = findings.map((each) => `${each.severity}: ${each.message}`).join('\n');
    expect.soft(reported).toMatch(new RegExp(`^${severity}: .*${says}`, 'm'));
    expect
      .soft(harmed.stage ? `${harmed.stage}: ${harmed.error}` : JSON.stringify(harmed.value ?? null))
      .toMatch(harm);

    expect.soft(mended).toEqual({ value: works });
    expect.soft(complaintsOf(workspaceOf(stack, corrected))).toEqual([]);
  });
});
