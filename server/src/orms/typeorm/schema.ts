import {
  asString,
  entryOf,
  isTruthy,
  itemsOf,
  unknown,
  withEntries,
  type CallValue,
  type Value,
} from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { Applied } from '../reading/decorators';
import type { MappedClass } from '../reading/mapped-class';
import type { Reader } from '../reading/reader';
import { identityOf, SchemaClass } from '../reading/schema-class';

const COLUMN_FLAGS = {
  createDate: 'CreateDateColumn',
  updateDate: 'UpdateDateColumn',
  deleteDate: 'DeleteDateColumn',
  version: 'VersionColumn',
  treeLevel: 'TreeLevelColumn',
  objectId: 'ObjectIdColumn',
  virtualProperty: 'VirtualColumn',
};

const RELATIONS: Partial<Record<string, string>> = {
  'many-to-one': 'ManyToOne',
  'one-to-many': 'OneToMany',
  'one-to-one': 'OneToOne',
  'many-to-many': 'ManyToMany',
};

export function schemaAsClasses(schema: CallValue, reader: Reader): MappedClass[] {
  const identity = identityOf(schema, reader);
  const [options] = schema.args;
  if (!identity || !options) return [];
  const built = new SchemaClass(schema, identity, reader);
  const isSet = (value: Value | undefined): value is Value =>
    value !== undefined && isTruthy(value) !== false;
  const nothing = (span: Span): Value => ({ kind: 'constant', span, value: undefined });

  built.addProperties(entryOf(options, 'columns'), (column, key) => {
    const flagged = Object.entries(COLUMN_FLAGS).find(([flag]) => isSet(entryOf(column, flag)));
    return [built.decorator(flagged?.[1] ?? 'Column', [column], key)];
  });
  built.addProperties(entryOf(options, 'embeddeds'), (embed, key) => {
    const embedded = entryOf(embed, 'schema');
    return embedded?.kind === 'call' ? [built.decorator('Column', [embedded, embed], key)] : [];
  });
  built.addProperties(entryOf(options, 'relations'), (relation, key): Applied[] => {
    const name = RELATIONS[asString(entryOf(relation, 'type'))?.value ?? ''];
    const side = ['TreeParent', 'TreeChildren'].find((each) =>
      isSet(entryOf(relation, each.replace('T', 't'))),
    );
    if (side) return [built.decorator(side, [relation], key)];
    if (!name) return [];
    const args = [
      entryOf(relation, 'target') ?? unknown(key),
      entryOf(relation, 'inverseSide') ?? nothing(key),
      relation,
    ];
    const joins = ['JoinColumn', 'JoinTable'].flatMap((decorator) => {
      const join = entryOf(relation, decorator.replace('J', 'j'));
      return isSet(join)
        ? [built.decorator(decorator, join.kind === 'constant' ? [] : [join], join.span)]
        : [];
    });
    return [built.decorator(name, args, key), ...joins];
  });

  const { applied, span } = built.mapped;
  const type = asString(entryOf(options, 'type'))?.value;
  const table = withEntries(options, { name: entryOf(options, 'tableName') });
  applied.push(built.decorator(type === 'view' ? 'ViewEntity' : 'Entity', [table], span));
  for (const [key, decorator] of [
    ['indices', 'Index'],
    ['uniques', 'Unique'],
  ] as const) {
    for (const index of itemsOf(entryOf(options, key))) {
      const args = [
        entryOf(index, 'name') ?? nothing(span),
        entryOf(index, 'columns') ?? nothing(span),
        index,
      ];
      applied.push(built.decorator(decorator, args, index.span));
    }
  }
  for (const tree of itemsOf(entryOf(options, 'trees')))
    applied.push(built.decorator('Tree', [entryOf(tree, 'type') ?? unknown(span)], tree.span));
  // A child schema finds its parent through its class, which other schemas map.
  if (type === 'entity-child')
    Object.assign(built.mapped, {
      incomplete: true,
      applied: [built.decorator('Entity', [unknown(span)], span)],
    });
  const inheritance = entryOf(options, 'inheritance');
  if (inheritance) applied.push(built.decorator('TableInheritance', [inheritance], inheritance.span));
  return [built.mapped];
}
