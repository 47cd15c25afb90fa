import { asString, type Value } from '../../facts/values';
import type { Entity, Index } from '../../model/entity';
import type { Embed, Member, Written } from '../../model/member';
import type { Applied } from '../reading/decorators';
import {
  addUnmapped,
  findApplied,
  inheritedProperties,
  isFullyVisible,
  onlyOf,
} from '../reading/entity-base';
import { indexOn } from '../reading/indexes';
import { chainOf, type MappedClass, type MappedProperty } from '../reading/mapped-class';
import { memberBase, readable, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { COLUMN_DECORATORS, columnName, columnOptions, nullabilityOf, readColumn } from './columns';
import type { Nesting } from './naming';
import { readRelation, RELATION_DECORATORS, relationOptions, type WrittenJoin } from './relations';
import { schemaAsClasses } from './schema';

const isMapping = ({ name }: Applied): boolean =>
  COLUMN_DECORATORS.includes(name) || name in RELATION_DECORATORS || name === 'Embedded';

/** Adds the members and indexes of a chain of classes to an entity, those of its embeds included. */
export class MemberReader {
  readonly joins = new Map<string, WrittenJoin>();

  constructor(
    private readonly entity: Entity,
    private readonly reader: Reader,
  ) {}

  read(
    chain: MappedClass[],
    nesting: Nesting = { path: '', prefix: '', inObject: false, optional: false, classes: [] },
  ): void {
    for (const { property, mapping } of inheritedProperties(chain, isMapping)) {
      this.#readIndexes(property.applied, nesting, { value: property.facts.name, span: property.facts.span });
      if (!mapping) addUnmapped(this.entity, property, nesting.path, this.reader);
      else if (mapping.name === 'Embedded') this.#readEmbed(property, mapping, nesting);
      else this.#readMember(property, mapping, nesting);
    }
    for (const { applied } of chain) this.#readIndexes(applied, nesting);
  }

  #readMember(property: MappedProperty, mapping: Applied, nesting: Nesting): void {
    const { entity, reader } = this;
    const isRelation = mapping.name in RELATION_DECORATORS;
    const options = isRelation ? relationOptions(mapping) : columnOptions(mapping);
    const indexed = ['index', 'unique'].filter((option) => options.flag(option, false));
    // An accessor that is mapped for a field goes by that field's name too.
    entity.open ||= property.facts.form === 'accessor' && options.has('accessor');
    let member: Member;
    if (isRelation) {
      const { relation, join } = readRelation(property, mapping, options, nesting, reader);
      entity.relations.push((member = relation));
      this.joins.set(relation.path, join);
    } else {
      entity.columns.push((member = readColumn(property, mapping, options, nesting, reader)));
    }
    for (const option of indexed)
      entity.indexes.push(indexOn(member, option === 'unique', options.spanOf(option)));
  }

  #readIndexes(applied: Applied[], { path }: Nesting, property?: Written<string>): void {
    for (const { name, args, span, uncertain } of applied) {
      if (name !== 'Index' && name !== 'Unique') continue;
      const options = new Options(args[0]);
      const fields =
        options.has('properties') || !property ? this.reader.paths(options.get('properties')) : [property];
      const index: Index = {
        span,
        name: asString(options.get('name')),
        // An expression is a whole statement, which may create a unique index.
        unique:
          name === 'Unique' ||
          (options.has('expression') &&
            !/^\s*create\s+index/i.test(asString(options.get('expression'))?.value ?? '')),
        fields: readable(fields).map((field) => ({ ...field, value: path + field.value })),
        fieldsBy: 'property',
        opaque:
          uncertain ||
          !options.lacks('expression', 'columns') ||
          fields.length === 0 ||
          fields.includes(undefined),
        where: options.has('where') ? (asString(options.get('where'))?.value ?? true) : undefined,
        managed: true,
      };
      this.entity.indexes.push(index);
    }
  }

  #readEmbed(property: MappedProperty, mapping: Applied, outer: Nesting): void {
    const { entity, reader } = this;
    const [first, second] = mapping.args;
    const options = new Options(first?.kind === 'function' ? undefined : first, second);
    if (first?.kind === 'function') options.set('entity', first);
    const type = typeOf(property, reader);
    const written = options.get('entity', 'type');
    const chain = this.#chainOf(reader.targetValue(written, type)).filter(
      ({ id }) => !outer.classes.includes(id),
    );
    const [embedded] = chain;
    const isPolymorphic = chain.some(
      (each) =>
        !new Options(findApplied(each, 'Embeddable')?.args[0]).lacks('discriminatorColumn', 'discriminator'),
    );
    const asObject =
      outer.inObject ||
      options.flag('object', false) !== false ||
      options.flag('array', type?.many === true) !== false;
    const optional = nullabilityOf(property, options, type, outer, reader);
    const name = columnName(property, options, outer, reader);
    const prefix = prefixOf(name?.value, options, outer);
    const stored = options.flag('persist', true) !== false;
    const embed: Embed = {
      kind: 'embed',
      target: reader.target(written, type, mapping.span),
      asObject,
      name: asObject && stored && !outer.inObject ? name : undefined,
      open: !embedded || isPolymorphic || !isFullyVisible(chain, reader),
      ...memberBase(property, mapping, options, type, outer.path),
      stored,
    };
    entity.embeds.push(embed);
    entity.open ||= embed.open;
    if (embedded)
      this.read(chain, {
        path: `${embed.path}.`,
        prefix,
        inObject: asObject || !stored,
        optional,
        classes: [...outer.classes, embedded.id],
      });
  }

  #chainOf(value: Value | undefined): MappedClass[] {
    if (value?.kind === 'call') return schemaAsClasses(value, this.reader);
    return value?.kind === 'class' ? onlyOf('mikro-orm', chainOf(value, this.reader)) : [];
  }
}

function prefixOf(name: string | undefined, options: Options, outer: Nesting): string | undefined {
  const given = asString(options.get('prefix'))?.value;
  // A given prefix of a nested embed stands alone in MikroORM 6 and follows its parent's in 7, unless configured.
  if (given !== undefined) return outer.path === '' ? given : undefined;
  const prefixed = options.flag('prefix', true);
  if (prefixed === false) return outer.prefix;
  return prefixed && name !== undefined ? `${name}_` : undefined;
}
