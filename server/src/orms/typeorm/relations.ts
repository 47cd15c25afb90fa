import type { TypeExpression } from '../../facts/facts';
import { asString, isAbsent, itemsOf, type Value } from '../../facts/values';
import type { Setting } from '../../model/entity';
import type { DatabaseName, JoinColumn, Relation, RelationKind, Target } from '../../model/member';
import type { Applied } from '../reading/decorators';
import { findApplied } from '../reading/entity-base';
import type { MappedProperty } from '../reading/mapped-class';
import { deleteRuleOf, memberBase, plainRelation, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import type { Nesting } from './naming';

export const RELATION_DECORATORS: Partial<Record<string, RelationKind>> = {
  ManyToOne: 'many-to-one',
  OneToMany: 'one-to-many',
  OneToOne: 'one-to-one',
  ManyToMany: 'many-to-many',
  TreeParent: 'many-to-one',
  TreeChildren: 'one-to-many',
};

/** What `@JoinColumn` and `@JoinTable` state. The rest follows from the target's key. */
export interface WrittenJoin {
  nesting: Nesting;
  /** Each list is absent where it cannot be read. */
  columns?: JoinColumn[];
  inverseColumns?: JoinColumn[];
  table?: { name?: DatabaseName; isNamed: boolean; unmanaged: boolean; schema?: string };
}

export function readRelation(
  property: MappedProperty,
  mapping: Applied,
  nesting: Nesting,
  self: Target,
  reader: Reader,
): { relation: Relation; join: WrittenJoin } {
  const kind = RELATION_DECORATORS[mapping.name] ?? 'many-to-one';
  const isTree = mapping.name.startsWith('Tree');
  const [target, second, third] = isTree ? [undefined, undefined, mapping.args[0]] : mapping.args;
  const hasInverse = !isAbsent(second) && second?.kind !== 'object';
  // TypeORM ignores the third argument after options; one that cannot be read may be either.
  const options = new Options(second?.kind === 'object' ? second : third);
  const inverse = hasInverse ? reader.path(second) : undefined;
  if (hasInverse && !inverse && second?.kind !== 'function' && isAbsent(third)) options.merge(second);

  const type = typeOf(property, reader);
  const joinColumn = findApplied(property, 'JoinColumn');
  const joinTable = kind === 'many-to-many' ? findApplied(property, 'JoinTable') : undefined;
  const mark = kind === 'many-to-many' ? joinTable : kind === 'one-to-many' ? undefined : joinColumn;
  const mayBeMarked = kind !== 'one-to-many' && property.unknown.some(({ inSight }) => !inSight);
  const owner = kind === 'many-to-one' || mark !== undefined || (mayBeMarked ? undefined : false);
  const holdsKey = owner === true && kind !== 'many-to-many';
  const onDelete = deleteRuleOf(options, 'onDelete');
  const defaultOnDelete = kind === 'many-to-many' ? 'cascade' : 'no action';
  const relation: Relation = {
    // V8 is slow to add to a literal that starts with a spread.
    inverse,
    ...plainRelation(
      kind,
      isTree ? { ...self, span: mapping.span } : reader.target(target, undefined, mapping.span),
      property,
      options,
    ),
    inverseUnreadable: hasInverse && !inverse,
    owner,
    ownerWritten: mark?.span,
    nullable: holdsKey ? options.flag('nullable', true) : undefined,
    nullableWritten: holdsKey ? options.spanOf('nullable') : undefined,
    onDelete,
    effectiveOnDelete: owner
      ? (onDelete?.value ?? (options.lacks('onDelete') ? defaultOnDelete : undefined))
      : undefined,
    constrained: options.flag('createForeignKeyConstraints', true) === true,
    cascade: readCascade(options),
    eager: options.flag('eager', false) ? options.spanOf('eager') : undefined,
    lazy:
      options.flag('lazy', false) === true ||
      (type?.wrappers[0] === 'Promise' && reflectsPromise(property.facts.type, reader.setting)),
    ...memberBase(property, mapping, options, type, nesting.path),
  };
  if (!joinTable) {
    const written = property.applied
      .filter(({ name }) => name === 'JoinColumn')
      .flatMap(({ args }) => itemsOf(args[0]));
    return { relation, join: { nesting, columns: readJoinColumns(written) } };
  }
  const table = new Options(joinTable.args[0]);
  const side = (...names: string[]): JoinColumn[] | undefined =>
    table.has(...names) || table.lacks(...names) ? readJoinColumns(itemsOf(table.get(...names))) : undefined;
  const join = {
    nesting,
    columns: side('joinColumn', 'joinColumns'),
    inverseColumns: side('inverseJoinColumn', 'inverseJoinColumns'),
    table: {
      name: table.name(['name'], undefined),
      isNamed: !table.lacks('name'),
      unmanaged: table.flag('synchronize', true) !== true,
      schema: table.text('schema')?.value,
    },
  };
  return { relation, join };
}

/** TypeORM goes by the reflected type, which is Object for an alias of a promise and for most unions. */
function reflectsPromise(type: TypeExpression | undefined, { compiler }: Setting): boolean {
  // Compilers other than tsc may drop the null whatever the options.
  const dropsNull = compiler.strictNullChecks !== true || compiler.emitDecoratorMetadata === undefined;
  return (type?.kind === 'union' ? type.parts : [type]).every((part) =>
    part?.kind === 'keyword'
      ? dropsNull && /^(?:null|undefined)$/.test(part.name)
      : part?.kind === 'reference' && part.name.kind === 'name' && part.name.name === 'Promise',
  );
}

function readJoinColumns(values: Value[]): JoinColumn[] | undefined {
  const all = values.map((value) => new Options(value));
  const columns = all.map((options): JoinColumn => {
    const referenced = options.text('referencedColumnName');
    return {
      name: options.name(['name'], undefined),
      referenced: referenced && { ...referenced, by: 'property' },
    };
  });
  return all.some(({ opaque }) => opaque) ? undefined : columns;
}

function readCascade(options: Options): Relation['cascade'] {
  const value = options.get('cascade');
  const listed =
    value?.kind === 'array'
      ? itemsOf(value).map((item) => asString(item)?.value ?? options.misread())
      : undefined;
  const has = (operation: string): boolean =>
    listed?.includes(operation) ?? options.flag('cascade', false) === true;
  return {
    insert: has('insert'),
    update: has('update'),
    remove: has('remove'),
    written: options.spanOf('cascade'),
  };
}
