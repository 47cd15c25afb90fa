import { asString, entryOf, itemsOf, type Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { Entity, Scope } from '../../model/entity';
import type { Relation } from '../../model/member';
import { findApplied } from '../reading/entity-base';
import type { MappedClass } from '../reading/mapped-class';
import { readable } from '../reading/members';
import type { Reader } from '../reading/reader';
import { identityOf } from '../reading/schema-class';
import type { ModelOptions } from './model-options';

/** Adds the model's scopes, and marks what its default scope includes as eager. */
export function readScopes(
  entity: Entity,
  chain: MappedClass[],
  { written: table }: ModelOptions,
  reader: Reader,
): void {
  const decorated = (name: string): Value[] =>
    chain.flatMap((each) => findApplied(each, name)?.args[0] ?? []);
  const scopeOf = (name: string, span: Span, written: Value, isDefault: boolean): Scope => {
    const options = reader.evaluator.resultOf(written, [
      { kind: 'unknown', span },
      { kind: 'unknown', span },
      { kind: 'unknown', span },
    ]);
    const includes = itemsOf(entryOf(options, 'include')).map((include) => ({
      include,
      relation: includedBy(include, entity, reader),
    }));
    for (const { include, relation } of isDefault ? includes : [])
      if (relation && appliesDefaultScope(include, reader)) relation.eager = include.span;
    const isKnown =
      options.kind === 'object' && options.complete && includes.every(({ relation }) => relation);
    return {
      name,
      span,
      isDefault,
      loads: isKnown ? includes.flatMap(({ relation }) => relation?.path ?? []) : undefined,
    };
  };

  const byDefault = decorated('DefaultScope')[0] ?? table.get('defaultScope');
  if (byDefault) entity.scopes.push(scopeOf('defaultScope', byDefault.span, byDefault, true));
  // A function replaces those of the bases, whereas objects add up.
  const all = decorated('Scopes');
  const getter = all.find(({ kind }) => kind === 'function');
  const objects = all.filter(({ kind }) => kind !== 'function');
  const lists = readable([getter, ...objects, table.get('scopes')]).map((each) =>
    reader.evaluator.resultOf(each),
  );
  for (const scopes of lists) {
    for (const [name, { key, value }] of scopes.kind === 'object' ? scopes.entries : [])
      entity.scopes.push(scopeOf(name, key, value(), name === 'defaultScope'));
  }
  // Those in sight must not pass for all of them, as they never do in an open model.
  const isPartial = lists.some((scopes) => scopes.kind !== 'object' || !scopes.complete);
  entity.opaque ||= isPartial && entity.scopes.length > 0 && !entity.open;
}

/** `User.unscoped()` and `User.scope(…)` are not plain classes, and bring no default scope along. */
function appliesDefaultScope(include: Value, { evaluator }: Reader): boolean {
  const model = entryOf(include, 'model');
  return !model || evaluator.resultOf(model).kind === 'class';
}

function includedBy(include: Value, entity: Entity, reader: Reader): Relation | undefined {
  const alias = asString(entryOf(include, 'association') ?? entryOf(include, 'as') ?? include)?.value;
  if (alias !== undefined) return entity.relations.find(({ path }) => path === alias);
  const id = identityOf(reader.evaluator.resultOf(entryOf(include, 'model') ?? include), reader)?.id;
  const [only, another] = entity.relations.filter(({ target }) => id !== undefined && target.id === id);
  return another ? undefined : only;
}
