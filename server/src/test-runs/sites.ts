import path from 'node:path';
import { isTestFile, normalizePath } from '../source/paths';
import type { Frame, SiteRecord } from './log-format';
import type { Site } from './query';

export type Continuation = 'loop' | 'recursion' | undefined;

const TEST_HELPER =
  /(?:^|\/)(?:factories|testing|test[-_]?(?:utils|helpers|support))\/|(?:^|[/.-])(?:factory|factories|fixtures?|test|test[-_]?(?:utils|helpers))\.[cm]?[jt]sx?$/i;
const SETUP =
  /(?:^|\/)(?:migrations|seeds|seeders)\/|(?:\.seed(?:er)?|global[-._]?(?:setup|teardown))\.[cm]?[jt]s$/i;

export function resolveIn(root: string, relative: string): string {
  return normalizePath(path.resolve(root, relative));
}

export function siteFrom({ frames: written, orm, entity, lazy, relation }: SiteRecord, root: string): Site {
  const frames = written.map((frame) => ({ ...frame, file: resolveIn(root, frame.file) }));
  const lines = frames.map(({ file, line }) => `${file}:${line}`);
  return {
    orm,
    entity,
    lazy,
    relation,
    frames,
    line: lines[0] ?? '',
    chain: lines.join('\0'),
    isTestCode: written.length > 0 && written.every(({ file }) => isTestFile(file) || TEST_HELPER.test(file)),
    isSetup: written.some(({ file }) => SETUP.test(file)),
  };
}

export function inSameFunction(a: Frame | undefined, b: Frame | undefined): boolean {
  return a !== undefined && a.file === b?.file && a.function === b.function;
}

/**
 * Whether a later query came by the same way as an earlier one. The stacks of one loop differ: after its
 * first `await` only the callers that are waiting still show, and recursion adds frames at each level.
 */
export function continuation(earlier: Site, later: Site): Continuation {
  const collapsed = withoutRecursion(later.frames);
  const isRecursive = collapsed.length < later.frames.length;
  if (isRemnant(later.frames, earlier.frames)) return 'loop';
  return isRecursive && isRemnant(collapsed, earlier.frames) ? 'recursion' : undefined;
}

/** Whether a later query came from a callback, whose stack has nothing left of the earlier one's callers. */
export function isCutOff(earlier: Site, later: Site): boolean {
  const isShared = (frame: Frame): boolean => earlier.frames.some((other) => inSameFunction(frame, other));
  return later.frames.slice(1).every((frame) => !frame.awaiting && !isShared(frame));
}

/** Drops all that lies between the innermost and the outermost frame of one function, and the latter. */
function withoutRecursion(frames: Frame[]): Frame[] {
  const [first] = frames;
  if (!first) return [];
  const outermost = frames.findLastIndex((frame) => inSameFunction(frame, first));
  return [first, ...withoutRecursion(frames.slice(outermost + 1))];
}

function isRemnant(part: Frame[], whole: Frame[]): boolean {
  let from = 0;
  return part.every((frame) => {
    // Several frames may share a line.
    from = whole.findIndex((other, at) => at >= from && isSameCall(frame, other));
    return from >= 0;
  });
}

/** In a statement of several lines, the `await` may stand above the call. */
function isSameCall(later: Frame, earlier: Frame): boolean {
  if (later.file === earlier.file && later.line === earlier.line) return true;
  return (
    later.awaiting === true &&
    !earlier.awaiting &&
    later.line < earlier.line &&
    inSameFunction(later, earlier)
  );
}
