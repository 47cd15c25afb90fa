// Finds the user's frames on the stack. This is most of what the collector costs, so all else is cached.
import { existsSync } from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import type { Frame } from '../test-runs/log-format';
import { log } from './log';
import { safely, type Method, type Sandbox } from './patch';
import { sourcePosition, toPath, type StackFormatter } from './source-positions';

/** A sequence of the user's frames. Equal sequences are the same object. */
export interface Chain {
  frames: Frame[];
  longer: Map<Frame, Chain>;
}

type CallSite = NodeJS.CallSite;

const STACK_DEPTH = 40;
const KEPT_FRAMES = 16;
/** Since Node 20.18. Without it, each look at the context's global object leaves JavaScript. */
const PLAIN_GLOBAL = vm.constants?.DONT_CONTEXTIFY;
const NO_FRAMES: Chain = { frames: [], longer: new Map() };
/** What TypeScript, SWC, Babel and esbuild write in place of `async` for old targets. */
const ASYNC_HELPER = /^(?:__awaiter|__generator|__async|fulfilled|rejected|asyncGeneratorStep|_next|_throw)$/;

/** The frames seen in each of the user's files, by position. Null marks what is not the user's. */
const files = new Map<string, Map<number, Frame | null> | null>();
/** Weak, or Jest's --detectLeaks would blame the test. */
let sandbox: WeakRef<Sandbox> | undefined;
let capture: ((depth: number, below: Method) => CallSite[]) | undefined;

/** A runner has a new context, in which it may compile the same files differently. */
export function useSandbox(next: Sandbox): void {
  if (next === sandbox?.deref()) return;
  files.clear();
  sandbox = new WeakRef(next);
}

/** The user's frames on a stack. */
export function chainOf(stack: CallSite[]): Chain {
  let chain = NO_FRAMES;
  for (const site of stack) {
    const frame = userFrame(site);
    if (!frame || chain.frames.includes(frame)) continue;
    let longer = chain.longer.get(frame);
    if (!longer) chain.longer.set(frame, (longer = { frames: [...chain.frames, frame], longer: new Map() }));
    if ((chain = longer).frames.length === KEPT_FRAMES) break;
  }
  return chain;
}

/** Whether the user's code made this call, at most `depth` frames up and with no other wrapper between. */
export function isCalledByUser(wrapper: Method, depth: number): boolean {
  for (const site of stackAbove(wrapper, depth)) {
    if (site.isAsync() || site.getFileName() === __filename) return false;
    if (userFrame(site)) return true;
  }
  return false;
}

/** What led to the call of `wrapper`. Uses an Error of its own, so as to leave the user's as it is. */
export function stackAbove(wrapper: Method, depth = STACK_DEPTH): CallSite[] {
  capture ??= vm.runInNewContext(
    `{
    const OwnError = Error;
    OwnError.prepareStackTrace = (_, frames) => frames;
    (depth, below) => {
      const holder = {};
      OwnError.stackTraceLimit = depth;
      OwnError.captureStackTrace(holder, below);
      return holder.stack;
    };
  }`,
    PLAIN_GLOBAL,
  ) as NonNullable<typeof capture>;
  return capture(depth, wrapper);
}

function userFrame(site: CallSite): Frame | null {
  const file = site.getFileName();
  if (!file) return null;
  let frames = files.get(file);
  if (frames === undefined) files.set(file, (frames = isUserFile(file) ? new Map() : null));
  if (frames === null) return null;
  const key = site.isAsync() ? ~site.getPosition() : site.getPosition();
  let frame = frames.get(key);
  if (frame === undefined) frames.set(key, (frame = safely(() => describe(site)) ?? null));
  return frame;
}

function isUserFile(name: string): boolean {
  if (name.startsWith('node:') || /[\\/]node_modules[\\/]/.test(name)) return false;
  const file = toPath(name, log.root);
  return file !== __filename && file !== path.join(__dirname, 'testing.js') && existsSync(file);
}

function describe(site: CallSite): Frame | undefined {
  if (ASYNC_HELPER.test(site.getFunctionName() ?? '')) return undefined;
  const position = sourcePosition(site, stackFormatter());
  if (!position || !isUserFile(position.file)) return undefined;
  const frame = {
    ...position,
    file: log.relative(position.file),
    function: `${site.getEnclosingLineNumber()}:${site.getEnclosingColumnNumber()}`,
  };
  return site.isAsync() ? { ...frame, awaiting: true } : frame;
}

function stackFormatter(): StackFormatter | undefined {
  const context = sandbox?.deref();
  const own = context && (vm.runInContext('Error.prepareStackTrace', context) as StackFormatter | undefined);
  return own ?? (Error as { prepareStackTrace?: StackFormatter }).prepareStackTrace;
}
