import type { Contract, Parameter } from '../summary/contract';
import { guardOf, type Guard } from '../summary/control';
import type { Placed } from '../summary/steps';
import type { Call } from '../walk/calls';
import { branch, escape } from '../walk/flow';
import { isWrittenIn, runCallback } from '../walk/functions';
import { listOf, mapOver } from '../walk/lists';
import type { Held } from '../walk/values';
import type { Walk } from '../walk/walk';
import { argumentOf } from './arguments';

// When a function that is given to another one runs.

/** All that tells a package's cache from any other wrapper. */
const CACHE = /cache|memo/i;

/** Notes for the contract that the function calls one of its arguments, and under what. */
export function noteCallOfArgument(callee: Held, { argCauses }: Call, walk: Walk): void {
  const argument = argumentOf(callee);
  const parameter = argument?.path.length === 0 ? walk.parameters[argument.position] : undefined;
  if (!parameter) return;
  const loop = walk.loops.findLast(({ id }) => argCauses[0]?.includes(id));
  const list = loop?.over === 'items' ? argumentOf(walk.loopedOver.get(loop)) : undefined;
  const onMiss = walk.guards.some(({ misses }) => misses === 'cache');
  parameter.runs ??= { onMiss, over: list?.path.length === 0 ? list.position : undefined };
}

/** A callback of a call that is waited for runs within the loops around it, unless the callee's contract says otherwise. */
export function runCallbacks(
  call: Call,
  step: Placed | undefined,
  contract: Contract | undefined,
  walk: Walk,
): void {
  call.args.forEach((callback, position) => {
    if (callback?.kind !== 'function') return;
    const { runs } = contract?.parameters[position] ?? {};
    // At the top level it is left to be summarised, where it can ask about its callees.
    const mayRun = call.waits !== undefined && (walk.frame.closure !== undefined || walk.loops.length > 0);
    if (!mayRun || !(runs ?? isPassedOn(position, contract)) || !isWrittenIn(callback, call))
      return escape(callback, walk);
    const list = runs?.over === undefined ? undefined : call.argNodes[runs.over];
    if (list && runs?.over !== undefined)
      return escape(mapOver(list, listOf(call.args[runs.over], walk), callback, call, walk), walk);
    branch({ ...guardFor(runs, call, walk), runBy: step?.at }, walk, () =>
      escape(runCallback(callback, [], call, walk), walk),
    );
  });
}

function isPassedOn(position: number, contract: Contract | undefined): boolean {
  const parameter = contract?.parameters[position];
  return !parameter || parameter.isRest || contract?.uses.some((use) => use.position === position) === true;
}

function guardFor(runs: Parameter['runs'], { node }: Call, walk: Walk): Guard {
  const onMiss = runs?.onMiss === true || CACHE.test(node?.expression.getText(walk.tree) ?? '');
  return { ...guardOf('callback'), misses: onMiss ? 'cache' : undefined };
}
