import { asString, isAbsent } from '../../facts/values';
import type { Entity, Index } from '../../model/entity';
import type { Written } from '../../model/member';
import { findMember } from '../../model/navigate';
import type { Applied } from '../reading/decorators';
import { readable } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { lastName } from './naming';

/** Reads `@Index` and `@Unique`, whose name, fields and options are each optional. */
export function readIndexes(
  applied: Applied[],
  prefix: string,
  reader: Reader,
  property?: Written<string>,
): Index[] {
  return applied
    .filter(({ name }) => name === 'Index' || name === 'Unique')
    .map(({ name: decorator, args, span, uncertain }): Index => {
      const given = args.filter((argument) => !isAbsent(argument));
      const name = asString(given[0]);
      const rest = name ? given.slice(1) : given;
      const list = rest.find(({ kind }) => kind === 'array' || kind === 'function');
      const options = new Options(...rest.filter((argument) => argument !== list));
      const fields = property ? [property] : reader.paths(list);
      // A selector is given the entity, also where it stands on an embedded class.
      const start = !property && list?.kind === 'function' ? '' : prefix;
      const unique = decorator === 'Unique' || options.flag('unique', false) === true;
      const where = options.has('where') ? (asString(options.get('where'))?.value ?? true) : undefined;
      const managed = options.flag('synchronize', true) === true;
      return {
        span,
        name,
        unique,
        fields: readable(fields).map((field) => ({ ...field, value: start + field.value.trim() })),
        fieldsBy: 'property',
        opaque: uncertain || options.opaque || fields.length === 0 || fields.includes(undefined),
        where,
        managed,
      };
    });
}

/** An index finds an embedded relation by its name alone. */
export function completeIndexPaths(entity: Entity): void {
  for (const field of entity.embeds.length > 0 ? entity.indexes.flatMap(({ fields }) => fields) : []) {
    const embedded = entity.relations.find(({ path }) => lastName(path) === field.value);
    if (embedded && !findMember(entity, field.value)) field.value = embedded.path;
  }
}
