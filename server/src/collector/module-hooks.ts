// Applies patches as files load: through Node's CommonJS loader, and in the sandboxes of Jest and Vitest.
import Module from 'node:module';
import vm from 'node:vm';
import { applyPatches, safely, wrap, type Method, type Patch, type Sandbox } from './patch';

type FindPatches = (file: string) => Patch[];

export function hookCommonJs(patchesFor: FindPatches): void {
  wrap(
    Module.prototype,
    '_compile',
    (compile) =>
      function (this: Module, ...args: unknown[]) {
        const result = compile.apply(this, args);
        applyPatches(patchesFor(String(args[1])), this);
        return result;
      },
  );
}

/** `onSandbox` hears of each context in which a runner evaluates a file. */
export function hookSandboxes(patchesFor: FindPatches, onSandbox: (sandbox: Sandbox) => void): void {
  /** A module is compiled to a function that takes `module`. Jest 29 puts that function in an object. */
  function patching(compiled: unknown, file: string | undefined, sandbox: Sandbox | undefined): unknown {
    if (file === undefined || sandbox === undefined) return compiled;
    safely(() => onSandbox(sandbox));
    const patches = patchesFor(file);
    if (patches.length === 0) return compiled;
    const thenPatch = (run: Method): Method =>
      function (this: unknown, ...args: (Module | undefined)[]) {
        const module = args.find(
          (argument) => typeof argument === 'object' && argument && 'exports' in argument,
        );
        const result = run.apply(this, args);
        if (module) applyPatches(patches, module, sandbox);
        return result;
      };
    if (typeof compiled === 'function') return thenPatch(compiled as Method);
    for (const key of Object.keys(compiled ?? {})) wrap(compiled as object, key, thenPatch);
    return compiled;
  }

  wrap(vm, 'compileFunction', (compile) => (...args: [string, string[]?, vm.CompileFunctionOptions?]) => {
    return patching(compile(...args), args[2]?.filename, args[2]?.parsingContext as Sandbox | undefined);
  });

  const files = new WeakMap<object, string | undefined>();
  wrap(
    vm.Script.prototype,
    'runInContext',
    (run) =>
      function (this: object, ...args: [Sandbox]) {
        return patching(run.apply(this, args), files.get(this), args[0]);
      },
  );
  vm.Script = new Proxy(vm.Script, {
    construct(Script, args: [string, vm.ScriptOptions?], subclass) {
      const script = Reflect.construct(Script, args, subclass) as vm.Script;
      files.set(script, args[1]?.filename);
      return script;
    },
  });
  Module.syncBuiltinESMExports();
}
