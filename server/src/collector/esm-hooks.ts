// An ES module cannot be reached from outside as it loads, so a line is added that hands over its exports.
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { applyPatches, safely, type Patch, type Sandbox } from './patch';

interface Loaded {
  format?: string;
  source?: string | Uint8Array;
}

interface LoaderApi {
  registerHooks?: (hooks: {
    load: (url: string, context: object, next: (url: string, context: object) => Loaded) => Loaded;
  }) => void;
}

type SourceTextModule = new (source: string, options?: { identifier?: string; context?: Sandbox }) => object;

const HANDOVER = 'ormlens.patch';

export function hookEsModules(patchesFor: (file: string) => Patch[]): void {
  const offerHandover = (global: object): void => {
    const value = (file: string, exports: unknown): void => applyPatches(patchesFor(file), { exports });
    Object.defineProperty(global, Symbol.for(HANDOVER), { value, configurable: true });
  };
  const withHandover = (source: string, file: string): string => {
    const names = patchesFor(file).flatMap(({ name }) => name ?? []);
    const call = `globalThis[Symbol.for('${HANDOVER}')](${JSON.stringify(file)}, { ${names.join(', ')} })`;
    return `${source}\n;try { ${call} } catch {}`;
  };

  offerHandover(globalThis);
  (Module as LoaderApi).registerHooks?.({
    load(url, context, next) {
      const loaded = next(url, context);
      if (loaded.format !== 'module' || !loaded.source || patchesFor(url).length === 0) return loaded;
      return { ...loaded, source: withHandover(Buffer.from(loaded.source).toString(), url) };
    },
  });

  // Jest runs ES modules through this class, which exists only under --experimental-vm-modules.
  const api = vm as unknown as { SourceTextModule?: SourceTextModule };
  if (!api.SourceTextModule) return;
  api.SourceTextModule = new Proxy(api.SourceTextModule, {
    construct(Original, [source, options]: ConstructorParameters<SourceTextModule>, subclass) {
      const file = options?.identifier ?? '';
      const isPatched = patchesFor(file).length > 0;
      if (isPatched && options?.context) offerHandover(options.context);
      return Reflect.construct(
        Original,
        [isPatched ? withHandover(source, file) : source, options],
        subclass,
      ) as object;
    },
  });
  Module.syncBuiltinESMExports();
}

/** Whether a package is installed as an ES module, in or above a folder. */
export function isInstalledAsEsModule(name: string, folder: string): boolean {
  const isHere = ['node_modules', 'node_modules/.pnpm/node_modules'].some((modules) => {
    const manifest = safely(() => readFileSync(path.join(folder, modules, name, 'package.json'), 'utf8'));
    return /"type"\s*:\s*"module"/.test(manifest ?? '');
  });
  return isHere || (path.dirname(folder) !== folder && isInstalledAsEsModule(name, path.dirname(folder)));
}
