// What it takes to change other people's code without their noticing.

/** Code that is not ours, of which nothing can be taken for granted. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would refuse typed replacements
export type Method = (this: any, ...args: any[]) => unknown;

/** A change to one file of a package, made once that file has run. */
export interface Patch {
  /** The path from node_modules on. */
  file: string;
  /** The export to change; all the exports if absent. */
  name?: string;
  apply: (exported: never, sandbox: Sandbox | undefined, module: { exports: unknown }) => void;
}

/** The global object of a runner's own context. */
export type Sandbox = Record<string | symbol, unknown>;

export interface Class<Instance = object> {
  prototype: Instance;
}

/** Runs the collector's own work, of which no failure may reach the user's code. */
export function safely<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Replaces a method, where the target itself has one of that name. */
export function wrap(target: object, name: string, replace: (original: Method) => Method): void {
  const descriptor = Object.getOwnPropertyDescriptor(target, name);
  if (typeof descriptor?.value !== 'function') return;
  const original = descriptor.value as Method;
  const value = Object.defineProperties(replace(original), {
    name: { value: original.name },
    length: { value: original.length },
  });
  Object.defineProperty(target, name, { ...descriptor, value });
}

/** Finds the patches for a file, whichever copy of its package it belongs to. */
export function patchFinder(patches: Patch[]): (file: string) => Patch[] {
  return (file) => {
    const start = file.lastIndexOf('node_modules');
    if (start < 0) return [];
    const inPackage = file.slice(start + 'node_modules/'.length).replaceAll('\\', '/');
    return patches.filter((patch) => patch.file === inPackage);
  };
}

export function applyPatches(patches: Patch[], module: { exports: unknown }, sandbox?: Sandbox): void {
  for (const { name, apply } of patches)
    safely(() =>
      apply((name ? (module.exports as Sandbox)[name] : module.exports) as never, sandbox, module),
    );
}
