import type { PropertyFacts } from '../../facts/facts';
import { entryOf, type ClassValue } from '../../facts/values';
import { orms } from '../../orms/registry';
import {
  bind,
  MAX_DEPTH,
  typed,
  type Bindings,
  type Context,
  type Declared,
  type Instance,
} from './declared';
import { ormClass, resolveType } from './types';

export interface Lineage {
  /** The class and its bases in the project, nearest first. */
  classes: { of: ClassValue; bindings: Bindings }[];
  /** The ORM's class that they extend. */
  base?: Declared;
}

export function lineageOf(instance: Instance, { evaluator }: Context): Lineage {
  const classes: Lineage['classes'] = [];
  for (let { of, args } = instance, depth = 0; depth < MAX_DEPTH; depth++) {
    const bindings = bind(of.facts.typeParameters, args);
    if (depth > 0 || !instance.isBase) classes.push({ of, bindings });
    const base = of.facts.base && evaluator.evaluate(of.facts.base, of.frame);
    args = of.facts.baseTypeArgs.map((type) => typed(type, bindings));
    if (base?.kind === 'external')
      return { classes, base: ormClass(base.module, base.path.at(-1) ?? '', args) };
    if (base?.kind !== 'class') break;
    of = base;
  }
  return { classes };
}

export function propertyOf(
  { classes }: Lineage,
  side: 'properties' | 'statics',
  name: string,
  context: Context,
): Declared | undefined {
  for (const { of, bindings } of classes) {
    const property = of.facts[side].find((each) => each.name === name);
    if (!property) continue;
    const type = property.type ?? property.inferredType;
    const declared = type && typed(type, bindings);
    if (property.form === 'method') return { kind: 'method', returns: declared, code: property.code };
    if (property.code) return { kind: 'method', code: property.code };
    const entity = injected(property, context);
    const resolved = entity && declared && resolveType(declared, context);
    // A custom repository says more than its decorator. The ORM's own may be typed by an interface.
    if (!entity || resolved?.kind === 'instance') return declared;
    return {
      kind: 'repository',
      orm: resolved?.kind === 'repository' ? resolved.orm : undefined,
      of: entity,
    };
  }
  return undefined;
}

/** The entity that a decorator such as `@InjectRepository` names. */
function injected({ decorators }: PropertyFacts, { evaluator }: Context): Declared | undefined {
  for (const decorator of decorators) {
    if (decorator.kind !== 'call' || decorator.callee.kind !== 'name' || !decorator.args[0]) continue;
    const { name } = decorator.callee;
    if (orms.some(({ queries }) => queries.injectors.includes(name)))
      return { kind: 'value', value: evaluator.evaluate(decorator.args[0]) };
  }
  return undefined;
}

/** An instance of the class in `@Entity({ repository: () => StopRepository })`. */
export function ownRepositoryOf({ facts }: ClassValue, { evaluator }: Context): Declared | undefined {
  for (const decorator of facts.decorators) {
    const written = decorator.kind === 'call' ? decorator.args[0] : undefined;
    const options = written?.kind === 'object' ? evaluator.evaluate(written) : undefined;
    for (const { queries } of orms) {
      const option = queries.repositoryOption && entryOf(options, queries.repositoryOption);
      const of = option ? evaluator.resultOf(option) : undefined;
      if (of?.kind === 'class') return { kind: 'instance', of, args: [] };
    }
  }
  return undefined;
}
