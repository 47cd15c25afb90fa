import type { Entity } from '../../model/entity';
import type { Relation } from '../../model/member';
import { BIG_NUMBER } from '../reading/loaded-values';
import {
  decoratorOf,
  unclear,
  type Code,
  type MemberMapping,
  type Signature,
  type Spelling,
} from '../spelling';
import { MOVED_DECORATORS } from './behaviour';

const TO_MANY: Signature = { parameters: ['entity', 'mappedBy'], optionsAt: [2, 2] };
const SIGNATURES: Partial<Record<string, Signature>> = {
  ManyToOne: { parameters: ['entity'], optionsAt: [1, 1] },
  OneToOne: { parameters: ['entity', 'mappedBy'], optionsAt: [1, 2] },
  OneToMany: TO_MANY,
  ManyToMany: TO_MANY,
  Enum: { parameters: ['items'], optionsAt: [0, 0] },
  Formula: { parameters: ['formula'], optionsAt: [1, 1] },
};
/** The core, and the drivers, which export all of it. */
const CORE =
  /^@mikro-orm\/(?:core|postgresql|mysql|mariadb|(?:better-)?sqlite|libsql|mssql|mongodb|oracledb)$/;
/** The type that reflection reports for each kind of value. */
const REFLECTED: Partial<Record<string, string>> = {
  string: 'string',
  number: 'number',
  bigint: 'bigint',
  boolean: 'boolean',
  date: 'Date',
};
const OWNER_OPTIONS =
  `owner inversedBy joinColumn joinColumns inverseJoinColumn inverseJoinColumns fieldName fieldNames
  referenceColumnName referencedColumnNames pivotTable pivotEntity deleteRule updateRule`.split(/\s+/);

export const spelling: Spelling = {
  signatureOf: (decorator) => SIGNATURES[decorator] ?? { parameters: [], optionsAt: [0, 0] },

  modulesOf(name, { major, compiler }) {
    if (!MOVED_DECORATORS.includes(name) || (major !== undefined && major < 7))
      return { any: CORE, usual: '@mikro-orm/core' };
    const usual = `@mikro-orm/decorators/${compiler.experimentalDecorators === false ? 'es' : 'legacy'}`;
    return { any: major === undefined ? /^@mikro-orm\// : /^@mikro-orm\/decorators\//, usual };
  },
  lateType: 'Rel',
  loading: {
    form: 'paths',
    join: { method: 'leftJoinAndSelect', spoils: /^(?:limit|offset|setLockMode|groupBy|having)$/ },
  },

  setInverse(mapping, property, target) {
    const { owner, kind, options } = mapping.member;
    const inverse = inverseOf(mapping, property, target);
    if (!owner || options.mappedBy) return mapping.set('mappedBy', inverse);
    if (kind !== 'many-to-many' || options.inversedBy || !takesArguments(mapping))
      return mapping.set('inversedBy', property);
    mapping.set('mappedBy', inverse);
    mapping.set('owner', true);
  },

  removeInverse(mapping) {
    mapping.unset('inversedBy');
    mapping.unset('mappedBy');
  },

  takeOwnership(mapping) {
    const { inverse } = mapping.member;
    if (takesArguments(mapping)) return mapping.set('owner', true);
    if (inverse) mapping.set('inversedBy', inverse.value);
    mapping.unset('mappedBy');
    if (mapping.member.options.owner || !inverse) mapping.set('owner', true);
  },

  giveUpOwnership(mapping, inverse, target) {
    const { member } = mapping;
    if (!member.options.mappedBy || member.inverse?.value !== inverse)
      mapping.set('mappedBy', inverseOf(mapping, inverse, target));
    for (const option of OWNER_OPTIONS) mapping.unset(option);
  },

  referToTarget: (mapping, target) => mapping.set('entity', { target }),

  setNullable(mapping, nullable) {
    const { entity, member } = mapping;
    if (nullable) return mapping.set('nullable', true);
    const embeds = entity.embeds.filter(({ path }) => member.path.startsWith(`${path}.`));
    if (embeds.some(({ options, type }) => options.nullable?.value || type?.optional || type?.admitsNull))
      unclear('every column of an optional embed is nullable');
    // A key whose relation cascades removal may be nullable by default.
    if (member.kind !== 'column' && member.cascade.remove) mapping.set('nullable', false);
    else mapping.unset('nullable');
  },

  setPrimary(mapping) {
    mapping.unset('nullable');
    if (mapping.member.decorators[0]?.value !== 'Property' || mapping.member.style === 'schema')
      mapping.set('primary', true);
    else mapping.replaceDecorator('PrimaryKey');
  },

  stateType(mapping, target) {
    const { member, entity } = mapping;
    if (entity.setting.typesFrom === 'source' || member.style === 'schema') return;
    if (member.kind !== 'column') {
      if (member.target.form === 'annotation')
        mapping.set('entity', { target: target ?? unclear('no target') });
      return;
    }
    const reflected = member.type?.many ? undefined : REFLECTED[member.type?.element ?? ''];
    if (member.untyped) mapping.set('type', reflected ?? unclear('no column type follows from the type'));
    // A big number is converted to the property's type only while MikroORM can see that.
    else if (reflected && BIG_NUMBER.test(member.columnType?.name ?? '') && !member.options.runtimeType)
      mapping.set('runtimeType', reflected);
  },

  addIndex(mapping, properties, unique, own) {
    const decorator = unique ? 'Unique' : 'Index';
    if (mapping.entity.style === 'schema')
      mapping.append(unique ? 'uniques' : 'indexes', { object: { properties } });
    else if (own) own.addDecorator(decorator, [], 'above');
    else mapping.addDecorator(decorator, [{ object: { properties } }], 'below');
  },

  declareSide({ kind, owner, source: { entity, relation } }) {
    if (relation.path.includes('.')) unclear('an embedded relation has no inverse');
    const inverse: Code = { inverse: relation.path, of: entity };
    const isOptional = kind === 'one-to-one' && !owner;
    const rest: Code[] =
      kind === 'many-to-one'
        ? []
        : owner
          ? [inverse, { object: { owner } }]
          : isOptional
            ? [inverse, { object: { nullable: true } }]
            : [inverse];
    const decorators = [{ name: decoratorOf(kind), args: [{ target: entity }, ...rest] }];
    return { decorators, optional: isOptional, nullable: isOptional };
  },

  buildSide({ kind, owner, source: { entity, relation } }) {
    const builder = decoratorOf(kind).replace(/^\w/, (letter) => letter.toLowerCase());
    return [
      { name: builder, args: [{ target: entity, direct: true }] },
      ...(kind === 'many-to-one' ? [] : [{ name: owner ? 'inversedBy' : 'mappedBy', args: [relation.path] }]),
      ...(kind === 'one-to-one' && !owner ? [{ name: 'nullable', args: [] }] : []),
    ];
  },
};

/** `@ManyToMany(() => Tag)`, as against options that name the entity. */
function takesArguments({ member }: MemberMapping<Relation>): boolean {
  const { entity } = member.options;
  return member.style !== 'schema' && entity !== undefined && entity.key.start === entity.span.start;
}

/** Among options a string, since MikroORM 6 does not type every selector there. */
function inverseOf(mapping: MemberMapping<Relation>, property: string, target: Entity): Code {
  const takesSelector = takesArguments(mapping) && mapping.member.target.form === 'reference';
  return takesSelector ? { inverse: property, of: target } : property;
}
