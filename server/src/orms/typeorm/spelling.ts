import type { Database, Entity } from '../../model/entity';
import type { RelationKind } from '../../model/member';
import { decoratorOf, hasDecorator, unclear, type Code, type Spelling } from '../spelling';
import { RELATION_DECORATORS } from './relations';

const CONSTRUCTORS: Partial<Record<string, string>> = {
  string: 'String',
  number: 'Number',
  boolean: 'Boolean',
  date: 'Date',
};
const SQL = { string: 'varchar', number: 'int', boolean: 'boolean', date: 'datetime' };
/** What each driver makes of those constructors, so that stating a type changes no column. */
const COLUMN_TYPES: Partial<Record<Database, Partial<Record<string, string>>>> = {
  postgres: { ...SQL, date: 'timestamp' },
  mysql: SQL,
  sqlite: { ...SQL, number: 'integer' },
};

export const spelling: Spelling = {
  signatureOf(decorator) {
    if (decorator in RELATION_DECORATORS && !decorator.startsWith('Tree'))
      return { parameters: ['target', 'inverseSide'], optionsAt: [1, 2], positionalOnly: true };
    return /^(?:Primary)?Column$/.test(decorator)
      ? { parameters: ['type'], optionsAt: [0, 1] }
      : { parameters: [], optionsAt: [0, 0] };
  },
  modulesOf: () => ({ any: /(?:^|\/)typeorm$/, usual: 'typeorm' }),
  lateType: 'Relation',
  loading: {
    form: 'object',
    withOptions: (method) => method.replace('By', ''),
    filtersByCondition: true,
    join: {
      method: 'leftJoinAndSelect',
      spoils: /^(?:limit|offset|setLock|distinct|from|addFrom)|groupBy|having/i,
    },
  },
  setInverse,
  keepJoinTable(mapping) {
    for (const [rule, value] of Object.entries(joinTableRulesOf(mapping.entity)))
      if (!mapping.member.options[rule]) mapping.set(rule, value);
  },
  removeInverse: (mapping) => mapping.unset('inverseSide'),

  takeOwnership(mapping) {
    const mark = ownerMarkOf(mapping.member.kind);
    if (mapping.member.style === 'schema') mapping.set(mark.replace('J', 'j'), true);
    else mapping.addDecorator(mark, [], 'below');
  },

  giveUpOwnership(mapping, inverse, target) {
    const mark = ownerMarkOf(mapping.member.kind);
    if (mapping.member.inverse?.value !== inverse) setInverse(mapping, inverse, target);
    if (mapping.member.style === 'schema') mapping.unset(mark.replace('J', 'j'));
    else mapping.removeDecorator(mark);
  },

  setNullable(mapping, nullable) {
    const { member } = mapping;
    if (nullable || member.kind !== 'column') return mapping.set('nullable', nullable);
    if (hasDecorator(member, 'DeleteDateColumn')) unclear('the date of a soft delete is always nullable');
    // This default makes a column nullable by itself.
    if (mapping.textOf('default') === 'null') mapping.unset('default');
    mapping.unset('nullable');
  },

  setPrimary(mapping) {
    const { style, decorators } = mapping.member;
    mapping.unset('nullable');
    if (style === 'schema') mapping.set('primary', true);
    else if (decorators[0]?.value === 'Column') mapping.replaceDecorator('PrimaryColumn');
    else unclear('a special column');
  },

  stateType(mapping) {
    const { member, entity } = mapping;
    if (member.kind !== 'column' || !member.untyped) return;
    const { element = '', many } = member.type ?? {};
    const global = CONSTRUCTORS[element];
    if (!global || many || member.options.transformer) unclear('no column type follows from the type');
    const { database } = entity.setting;
    mapping.set('type', (database && COLUMN_TYPES[database]?.[element]) ?? { global });
  },

  addIndex(mapping, fields, unique, own) {
    if (mapping.entity.style === 'schema')
      mapping.append(unique ? 'uniques' : 'indices', { object: { columns: fields } });
    else if (own && !unique) own.addDecorator('Index', [], 'above');
    else mapping.addDecorator(unique ? 'Unique' : 'Index', [fields], 'below');
  },

  declareSide({ kind, owner, host, source: { entity, relation } }) {
    // A project that names its targets does so to keep its imports from forming cycles.
    const args: Code[] =
      relation.target.form === 'string'
        ? [entity.name, relation.path]
        : [{ target: entity }, { inverse: relation.path, of: entity }];
    const rules = kind === 'many-to-many' && !owner && !relation.inverse ? joinTableRulesOf(host) : {};
    if (Object.keys(rules).length > 0) args.push({ object: rules });
    const marks = owner && kind !== 'many-to-one' ? [{ name: ownerMarkOf(kind), args: [] }] : [];
    return { decorators: [{ name: decoratorOf(kind), args }, ...marks], optional: false, nullable: true };
  },
};

function setInverse(...[mapping, property, target]: Parameters<Spelling['setInverse']>): void {
  const { style, target: written, decorators } = mapping.member;
  if (decorators[0]?.value.startsWith('Tree')) unclear('the sides of a tree find each other');
  const takesSelector = style !== 'schema' && written.form === 'reference';
  mapping.set('inverseSide', takesSelector ? { inverse: property, of: target } : property);
}

/** In 0.3, a join table's key to the target stops cascading once there is an inverse side, unless that says so. */
function joinTableRulesOf({ setting }: Entity): Record<string, string> {
  return setting.major ? {} : { onDelete: 'CASCADE', onUpdate: 'CASCADE' };
}

function ownerMarkOf(kind: RelationKind): string {
  return kind === 'many-to-many' ? 'JoinTable' : 'JoinColumn';
}
