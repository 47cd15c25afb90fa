import { asString, isAbsent, itemsOf, withEntries } from '../../facts/values';
import type { DatabaseName, DeleteRule, Relation, RelationKind, Written } from '../../model/member';
import type { Applied } from '../reading/decorators';
import type { MappedProperty } from '../reading/mapped-class';
import { deleteRuleOf, externalName, memberBase, plainRelation, readable, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { nullabilityOf, publicName } from './columns';
import { byMajor, type Nesting } from './naming';

export const RELATION_DECORATORS: Partial<Record<string, RelationKind>> = {
  ManyToOne: 'many-to-one',
  OneToMany: 'one-to-many',
  OneToOne: 'one-to-one',
  ManyToMany: 'many-to-many',
};

/** The names that the options state; each is absent where they cannot be read. The rest follows from the keys. */
export interface WrittenJoin {
  nesting: Nesting;
  /** What a key column's derived name starts with. */
  stem?: string;
  columns?: DatabaseName[];
  inverseColumns?: DatabaseName[];
  referencedColumns?: DatabaseName[];
  targetKey?: Written<string>;
  pivotTable?: DatabaseName[];
}

export function relationOptions({ name, args: [first, second, third] }: Applied): Options {
  if (first?.kind === 'object') return new Options(first);
  const secondIsOptions = name === 'ManyToOne' || second?.kind === 'object';
  // The second argument overrides a `mappedBy` in the third, even where it is undefined.
  const rest = third && withEntries(third, { mappedBy: undefined });
  const options = new Options(secondIsOptions ? second : undefined, rest);
  if (first?.kind === 'unknown' && !second) options.merge(first);
  options.set('entity', first);
  if (!secondIsOptions) options.set('mappedBy', second);
  if (!secondIsOptions && second?.kind === 'unknown' && isAbsent(third)) options.merge(second);
  return options;
}

export function readRelation(
  property: MappedProperty,
  mapping: Applied,
  options: Options,
  nesting: Nesting,
  reader: Reader,
): { relation: Relation; join: WrittenJoin } {
  const kind = RELATION_DECORATORS[mapping.name] ?? 'many-to-one';
  const type = typeOf(property, reader);
  const owner = isOwner(kind, options);
  const holdsKey = owner === true && kind !== 'many-to-many';
  const written = options.get('mappedBy', 'inversedBy');
  const inverse = reader.path(written);
  const { major = 6 } = reader.setting;
  const deleteOption = major < 6 ? 'onDelete' : 'deleteRule';
  const onDelete = deleteRuleOf(options, deleteOption);
  const pivot = options.get('pivotEntity');
  const stored =
    options.flag('persist', true) !== false && !options.has('formula', 'through') && !nesting.inObject;
  const given = options.get('entity', 'type');
  const isTypeUsable = !options.opaque && (type?.many === true || !kind.endsWith('many'));
  const target = reader.target(given, isTypeUsable ? type : undefined, mapping.span);
  const isPolymorphic =
    options.has('discriminator', 'discriminatorColumn', 'discriminatorMap') ||
    (target.name === '' && reader.targetValue(given)?.kind === 'array');
  const cascade = readCascade(options);
  const isLoosened = cascade.remove && !options.has('nullable');
  const nullable =
    holdsKey && stored
      ? keyNullability(nullabilityOf(property, options, type, nesting, reader), isLoosened, reader)
      : undefined;
  const relation: Relation = {
    // V8 is slow to add to a literal that starts with a spread.
    inverse,
    ...plainRelation(kind, target, property, options),
    inverseUnreadable: written ? !inverse : !options.lacks('mappedBy', 'inversedBy'),
    owner,
    ownerWritten: owner ? (options.spanOf('owner') ?? options.spanOf('inversedBy')) : undefined,
    joinTable: pivot && {
      ownerColumns: [],
      targetColumns: [],
      pivot: reader.target(pivot, undefined, pivot.span),
    },
    nullable,
    nullableWritten: holdsKey ? options.spanOf('nullable') : undefined,
    primary: options.flag('primary', false) === true,
    onDelete,
    effectiveOnDelete: owner ? onDelete?.value : undefined,
    constrained: stored && !isPolymorphic && isConstrained(options, reader),
    cascade,
    orphanRemoval: options.flag('orphanRemoval', false) === true,
    eager: options.flag('eager', false) ? options.spanOf('eager') : undefined,
    filtered: options.has('where'),
    holdsKeyOnly: options.flag('mapToPk', false) === true,
    // With `through`, the order is of that entity's rows.
    orderBy: options.has('through') ? [] : readable(reader.paths(options.get('orderBy'))),
    ...memberBase(property, mapping, options, type, nesting.path),
    stored,
  };
  if (holdsKey && options.lacks(deleteOption)) relation.effectiveOnDelete = defaultOnDelete(relation, reader);
  const names = (...keys: string[]): DatabaseName[] | undefined => {
    const values = itemsOf(options.get(...keys)).map(asString);
    const isKnown =
      !isPolymorphic && !values.includes(undefined) && (values.length > 0 || options.lacks(...keys));
    return isKnown ? readable(values).map(({ value, span }) => ({ value, written: span })) : undefined;
  };
  const fields = holdsKey ? ['fieldNames', 'fieldName', 'name'] : [];
  // Beside a composite key's columns, a field's name stands for the one that the key does not share.
  const isComposite = itemsOf(options.get('joinColumns')).length > itemsOf(options.get(...fields)).length;
  const { name } = property.facts;
  const join: WrittenJoin = {
    nesting,
    stem: byMajor(reader.setting, name, name.startsWith('_') ? publicName(property, options) : name),
    columns: names(...(isComposite ? [] : fields), 'joinColumns', 'joinColumn'),
    inverseColumns: names('inverseJoinColumns', 'inverseJoinColumn'),
    referencedColumns: names('referencedColumnNames', 'referenceColumnName'),
    targetKey: options.text('targetKey'),
    pivotTable: names('pivotTable'),
  };
  return { relation, join };
}

function isConstrained(options: Options, { setting }: Reader): boolean {
  const isWanted = options.flag('createForeignKeyConstraint', true) === true;
  return isWanted && !setting.behaviour.omitsForeignKeys && setting.database !== 'mongodb';
}

/** Before version 7, a key whose relation cascades removal is nullable by default. */
function keyNullability(
  usual: boolean | undefined,
  removes: boolean,
  { setting }: Reader,
): boolean | undefined {
  if (usual || !removes) return usual;
  return setting.major === undefined ? undefined : setting.major < 7 || usual;
}

/** From version 7 the rule for a required key is a setting, and a key that is primary has rules of its own. */
function defaultOnDelete(
  { cascade, nullable, primary, opaque }: Relation,
  { setting }: Reader,
): DeleteRule | undefined {
  if (primary || opaque || setting.major === undefined || nullable === undefined) return undefined;
  if (setting.major >= 7) return nullable ? 'set null' : undefined;
  return cascade.remove ? 'cascade' : nullable ? 'set null' : 'no action';
}

/** A side owns unless it is mapped by the other; with `owner: true`, `mappedBy` is read as `inversedBy`. */
function isOwner(kind: RelationKind, options: Options): boolean | undefined {
  if (kind === 'many-to-one' || kind === 'one-to-many') return kind === 'many-to-one';
  const stated = options.flag('owner', false);
  if (stated !== false) return stated;
  if (kind === 'one-to-one' && options.has('owner')) return false;
  return !options.has('mappedBy') || (kind === 'one-to-one' && options.has('inversedBy'));
}

function readCascade(options: Options): Relation['cascade'] {
  const value = options.get('cascade');
  const listed = value
    ? itemsOf(value).map(
        (item) => (asString(item)?.value ?? externalName(item))?.toLowerCase() ?? options.misread(),
      )
    : ['persist'];
  const has = (operation: string): boolean => listed.includes(operation) || listed.includes('all');
  return {
    insert: has('persist'),
    update: has('persist'),
    remove: has('remove'),
    written: options.spanOf('cascade'),
  };
}
