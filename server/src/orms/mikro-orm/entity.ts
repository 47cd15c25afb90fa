import { asString, entryOf, isTruthy, type Value } from '../../facts/values';
import type { Entity, Inheritance } from '../../model/entity';
import type { Written } from '../../model/member';
import type { Draft } from '../orm';
import { entityBase, findApplied } from '../reading/entity-base';
import type { MappedClass } from '../reading/mapped-class';
import { implicitColumn, loosenChildMembers, readable } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { linkRelations } from './link';
import { MemberReader } from './members';
import { namingOf } from './naming';

const optionsOf = (mapped: MappedClass): Options =>
  new Options(findApplied(mapped, 'Entity', 'Embeddable')?.args[0]);

export function readEntity(chain: [MappedClass, ...MappedClass[]], reader: Reader): Draft {
  const [own] = chain;
  const options = optionsOf(own);
  const naming = namingOf(reader.conventions);
  const root = chain.findLast((each) =>
    optionsOf(each).has('discriminatorColumn', 'discriminator', 'inheritance'),
  );
  const isPerType = root !== undefined && optionsOf(root).text('inheritance')?.value === 'tpt';
  const tableClass = root && !isPerType ? root : own;
  const tableOptions = tableClass === own ? options : optionsOf(tableClass);
  const kind = kindOf(own, options);
  const hasTable = kind === 'table' || kind === 'view' || (kind === 'abstract' && root !== undefined);
  const table =
    hasTable && !options.has('expression')
      ? tableOptions.name(['tableName', 'collection'], naming.of(tableClass.name))
      : undefined;
  // A table's name may carry its schema.
  const [, schema = tableOptions.text('schema')?.value, name] =
    /^([^.]+)\.(.+)$/.exec(table?.value ?? '') ?? [];

  const entity = entityBase(chain, kind, options, reader);
  entity.table = table && { ...table, value: name ?? table.value };
  entity.schema = schema;
  // Under `*` the schema is chosen at run time; per type, a class's columns lie in several tables.
  entity.managed = schema !== '*' && !isPerType;
  const members = new MemberReader(entity, reader);
  members.read(chain);
  markFilledByHooks(entity, chain, reader);
  readNamedFields(entity, chain, options, reader);
  if (root) entity.inheritance = readInheritance(entity, chain, root, isPerType, reader);
  const rootName = tableClass.name;
  return {
    entity,
    aliases: [],
    link: (copy, links) => linkRelations(copy, rootName, members.joins, naming, links),
  };
}

function kindOf(own: MappedClass, options: Options): Entity['kind'] {
  if (findApplied(own, 'Embeddable') || options.flag('embeddable', false)) return 'embeddable';
  if (options.has('expression') || options.flag('virtual', false) || options.flag('view', false))
    return 'view';
  return options.flag('abstract', false) ? 'abstract' : 'table';
}

/** Required values are checked only after the hooks, so one that a hook mentions may be filled there. */
function markFilledByHooks(entity: Entity, chain: MappedClass[], { evaluator }: Reader): void {
  for (const { facts } of chain
    .flatMap(({ properties }) => properties)
    .filter((each) => findApplied(each, 'BeforeCreate'))) {
    const { file, start, end } = facts.declaration;
    const code = evaluator.program.files.text(file)?.text.slice(start, end) ?? '';
    for (const column of entity.columns) column.filled ||= code.includes(`this.${column.path}`);
  }
}

function readNamedFields(entity: Entity, chain: MappedClass[], options: Options, reader: Reader): void {
  const add = (value: Value | undefined, usage: 'order' | 'filter'): void => {
    const fields = readable(reader.paths(value)).filter((field) =>
      /^[\p{ID_Start}_][\p{ID_Continue}]*$/u.test(field.value),
    );
    entity.namedFields.push(...fields.map((field) => ({ ...field, usage })));
  };
  add(options.get('orderBy'), 'order');
  for (const mapped of chain) {
    for (const { name: decorator, args } of mapped.applied) {
      const name = decorator === 'Filter' ? asString(entryOf(args[0], 'name')) : undefined;
      // A subclass's filter replaces its base's of the same name.
      if (!name || entity.scopes.some((scope) => scope.name === name.value)) continue;
      const isDefault = entryOf(args[0], 'default');
      entity.scopes.push({
        name: name.value,
        span: name.span,
        isDefault: isDefault !== undefined && isTruthy(isDefault) !== false,
        loads: [],
      });
      const condition = entryOf(args[0], 'cond');
      // A base class's filter may name what only its subclasses declare.
      if (condition?.kind === 'object' && entity.kind !== 'abstract' && !entryOf(args[0], 'entity'))
        add(condition, 'filter');
    }
  }
}

function readInheritance(
  entity: Entity,
  chain: [MappedClass, ...MappedClass[]],
  root: MappedClass,
  isPerType: boolean,
  reader: Reader,
): Inheritance {
  if (isPerType) return { root: root.id, strategy: 'table-per-type' };
  const rootOptions = optionsOf(root);
  // Either option names the property. Where both are given, `discriminatorColumn` names its column.
  const discriminatorColumn = rootOptions.text('discriminator', 'discriminatorColumn')?.value;
  const stated = rootOptions.text('discriminatorColumn')?.value;
  const naming = namingOf(reader.conventions);
  loosenChildMembers(entity, chain, root);
  const declared = entity.columns.find(({ path }) => path === discriminatorColumn);
  if (declared) declared.filled = true;
  else if (discriminatorColumn) {
    const name = stated && stated !== discriminatorColumn ? stated : naming.of(discriminatorColumn);
    entity.columns.push(implicitColumn(discriminatorColumn, name, root, {}));
  }
  const hasOwnValue = rootOptions.lacks('discriminatorMap') && entity.kind !== 'abstract';
  const discriminatorValue = hasOwnValue ? discriminatorValueOf(chain[0], naming.of(entity.name)) : undefined;
  return { root: root.id, strategy: 'single-table', discriminatorColumn, discriminatorValue };
}

function discriminatorValueOf(own: MappedClass, derived: string | undefined): Written<string> | undefined {
  const options = optionsOf(own);
  const given = options.get('discriminatorValue');
  if (given?.kind === 'constant') return { value: String(given.value), span: given.span };
  return derived !== undefined && options.lacks('discriminatorValue')
    ? { value: derived, span: own.span }
    : undefined;
}
