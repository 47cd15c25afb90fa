import type { Expression, Scope } from './facts';
import type { Origin, Program } from './program';

/** Where a type's name is declared: `User`, or `models.User`. A global has the module `''`. */
export function originOfType(name: Expression, program: Program): Origin | undefined {
  if (name.kind === 'member') {
    const outer = originOfType(name.object, program);
    if (outer?.kind === 'module') return program.originOfExport(outer.file, name.name);
    return outer?.kind === 'external' ? { ...outer, path: [...outer.path, name.name] } : undefined;
  }
  if (name.kind !== 'name') return undefined;
  for (let scope: Scope | undefined = name.scope; scope; scope = scope.parent) {
    const [type, value] = [scope.types?.get(name.name), scope.values.get(name.name)];
    if (value?.kind === 'import') return program.originOf(value);
    const isType = value?.kind === 'variable' && (value.isEnum || value.value?.kind === 'class');
    if (type || isType) return { kind: 'declared', type, value: isType ? value : undefined };
  }
  return { kind: 'external', module: '', path: [name.name] };
}
