// `ormlens run` has Node load this before anything else, in every process and thread of the command.
import type { Context } from './context';
import { contexts } from './context';
import { driverPatches } from './drivers/index';
import { hookEsModules, isInstalledAsEsModule } from './esm-hooks';
import { log } from './log';
import { hookCommonJs, hookSandboxes } from './module-hooks';
import { mikroOrmPatches } from './orms/mikro-orm';
import { sequelizePatches } from './orms/sequelize';
import { typeormPatches } from './orms/typeorm';
import { patchFinder, safely } from './patch';
import { recorder } from './recorder';
import { injectedRequestPatch, watchRequests } from './requests';
import { jestPatches } from './runners/jest';
import { mochaPatches } from './runners/mocha';
import { watchNodeTest } from './runners/node-test';
import { watchVitest } from './runners/vitest';
import { requestScope } from './scopes';
import { useSandbox } from './stack';

const STARTED = Symbol.for('ormlens.collector');

function newRequestContext(): Context {
  const scope = requestScope();
  return { scope: () => scope };
}

function start(): void {
  Object.defineProperty(globalThis, STARTED, { value: true });
  const patchesFor = patchFinder([
    ...driverPatches(recorder),
    ...typeormPatches,
    ...mikroOrmPatches,
    ...sequelizePatches,
    ...jestPatches,
    ...mochaPatches,
    injectedRequestPatch(contexts, newRequestContext),
  ]);
  hookCommonJs(patchesFor);
  watchVitest();
  hookSandboxes(patchesFor, useSandbox);
  watchNodeTest();
  watchRequests(contexts, newRequestContext);
  // A loader hook changes how Node loads every file, so it is there only where it is needed.
  if (isInstalledAsEsModule('@mikro-orm/core', process.cwd())) hookEsModules(patchesFor);
}

if (log.folder !== undefined && !(STARTED in globalThis)) safely(start);
