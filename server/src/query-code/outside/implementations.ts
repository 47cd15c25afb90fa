import type { ClassFacts, TypeExpression } from '../../facts/facts';
import { originOfType } from '../../facts/type-origin';
import type { ClassValue } from '../../facts/values';
import type { Context, Interface } from './declared';

type Heritable = Interface | ClassFacts;

/** The one class outside tests that implements an interface or an abstract class. */
export function implementationOf(type: Heritable, context: Context): ClassValue | undefined {
  let only: ClassFacts | undefined;
  for (const heir of descendantsOf(type, context)) {
    if (heir.abstract) continue;
    if (only) return undefined;
    only = heir;
  }
  return only && { kind: 'class', span: only.span, facts: only };
}

/** The classes outside tests that extend or implement a type, however indirectly. */
export function* descendantsOf(type: Heritable, context: Context): Iterable<ClassFacts> {
  const seen = new Set([type]);
  for (const base of seen) {
    for (const heir of heirsOf(base, context)) {
      if (seen.size < seen.add(heir).size && 'abstract' in heir) yield heir;
    }
  }
}

/** The classes and interfaces that name a type after `extends` or `implements`. */
function* heirsOf(base: Heritable, { evaluator, heirsOf: filesOf }: Context): Iterable<Heritable> {
  const isBase = (type: TypeExpression): boolean => {
    const origin = type.kind === 'reference' ? originOfType(type.name, evaluator.program) : undefined;
    if (origin?.kind !== 'declared') return false;
    const value = origin.value?.kind === 'variable' ? origin.value.value : undefined;
    return origin.type === base || (value?.kind === 'class' && value.facts === base);
  };
  for (const file of filesOf(base.name)) {
    const facts = evaluator.program.facts(file);
    for (const heir of facts?.classes ?? []) {
      const extended =
        heir.base &&
        ({ kind: 'reference', span: heir.span, name: heir.base, args: [] } satisfies TypeExpression);
      if (heir.interfaces.some(isBase) || (extended && isBase(extended))) yield heir;
    }
    for (const heir of facts?.scope.types?.values() ?? [])
      if (heir.kind === 'interface' && heir.bases.some(isBase)) yield heir;
  }
}
