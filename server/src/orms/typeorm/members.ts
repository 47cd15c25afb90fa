import { asString, type Value } from '../../facts/values';
import type { Entity } from '../../model/entity';
import type { Embed, Target } from '../../model/member';
import type { Applied } from '../reading/decorators';
import { addUnmapped, entityBase, inheritedProperties, isFullyVisible, onlyOf } from '../reading/entity-base';
import { indexOn } from '../reading/indexes';
import { chainOf, type MappedClass, type MappedProperty } from '../reading/mapped-class';
import { memberBase, typeOf } from '../reading/members';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { COLUMN_DECORATORS, columnOptions, readColumn } from './columns';
import { readIndexes } from './indexes';
import type { Nesting } from './naming';
import { readRelation, RELATION_DECORATORS, type WrittenJoin } from './relations';
import { schemaAsClasses } from './schema';

const isMapping = ({ name }: Applied): boolean => name in COLUMN_DECORATORS || name in RELATION_DECORATORS;
const isJoin = ({ name }: Applied): boolean => name === 'JoinColumn' || name === 'JoinTable';
const isEmbedded = (type: Value): boolean =>
  type.kind === 'function' || (type.kind === 'call' && type.schemaId !== undefined);

/** Of two decorators of one kind on a property TypeORM keeps the one that runs first, which is the lower. */
function registered(applied: Applied[], known: object): Applied | undefined {
  const ofKind = applied.filter(({ name }) => name in known);
  return ofKind.find(({ span }) => span === ofKind.at(-1)?.span);
}

/** Adds the members and indexes of a chain of classes to an entity, those of its embeds included. */
export class MemberReader {
  readonly joins = new Map<string, WrittenJoin>();

  constructor(
    private readonly entity: Entity,
    private readonly reader: Reader,
  ) {}

  read(chain: MappedClass[], nesting: Nesting = { path: '', prefixes: [], classes: [] }): void {
    const { entity, reader } = this;
    for (const { property, mapping, overridden } of inheritedProperties(chain, isMapping)) {
      const { name: value, span } = property.facts;
      const applied = [property, ...overridden].flatMap((each) => each.applied);
      entity.indexes.push(...readIndexes(applied, nesting.path, reader, { value, span }));
      const relation = registered(property.applied, RELATION_DECORATORS);
      const column = registered(property.applied, COLUMN_DECORATORS);
      if (!mapping) addUnmapped(entity, property, nesting.path, reader);
      else this.#readMember(property, relation ?? column ?? mapping, overridden.at(-1), nesting);
      // One property may be a relation and its key column at once. Its type is then the relation's.
      if (relation && column) {
        const facts = { ...property.facts, type: undefined, inferredType: undefined };
        this.#readMember({ ...property, facts }, column, undefined, nesting);
      }
    }
    for (const { applied } of chain) entity.indexes.push(...readIndexes(applied, nesting.path, reader));
  }

  /** Of a property mapped twice TypeORM keeps the base class's mapping, and takes only a relation's new target. */
  #readMember(
    nearest: MappedProperty,
    own: Applied,
    first: MappedProperty | undefined,
    nesting: Nesting,
  ): void {
    const { entity, reader } = this;
    const inherited = first?.applied.find(isMapping);
    const isRelation = own.name in RELATION_DECORATORS;
    const keepsBase = first && inherited && isRelation === inherited.name in RELATION_DECORATORS;
    const args =
      keepsBase && isRelation ? [...own.args.slice(0, 1), ...inherited.args.slice(1)] : inherited?.args;
    const mapping = keepsBase && args ? { ...inherited, args, uncertain: true } : own;
    const others = keepsBase
      ? [...first.applied, ...nearest.applied.filter((each) => !isJoin(each))].filter(
          (each) => !isMapping(each),
        )
      : [];
    const property = keepsBase ? { ...nearest, applied: [mapping, ...others] } : nearest;

    if (isRelation) {
      const self: Target = {
        id: nesting.path === '' ? property.declaredIn : entity.id,
        name: entity.name,
        span: entity.span,
        form: 'annotation',
        status: 'unresolved',
      };
      const { relation, join } = readRelation(property, mapping, nesting, self, reader);
      entity.relations.push(relation);
      this.joins.set(relation.path, join);
    } else if (mapping.name === 'Column' && mapping.args[0] && isEmbedded(mapping.args[0])) {
      this.#readEmbed(property, mapping, reader.evaluator.resultOf(mapping.args[0]), nesting);
    } else {
      const options = columnOptions(mapping);
      // The other column decorators take this option, and drop it.
      const isUnique = (mapping.name === 'Column' || property.isSchema) && options.flag('unique', false);
      const column = readColumn(property, mapping, options, nesting, reader);
      entity.columns.push(column);
      if (isUnique) entity.indexes.push(indexOn(column, true, options.spanOf('unique')));
    }
  }

  #readEmbed(property: MappedProperty, mapping: Applied, value: Value, outer: Nesting): void {
    const { entity, reader } = this;
    const options = new Options(mapping.args[1]);
    const found =
      value.kind === 'class'
        ? onlyOf('typeorm', chainOf(value, reader))
        : value.kind === 'call'
          ? schemaAsClasses(value, reader)
          : [];
    const [embedded, ...bases] = found.filter(({ id }) => !outer.classes.includes(id));
    const hasPrefix = options.flag('prefix', true);
    const prefix = asString(options.get('prefix'))?.value ?? property.facts.name;
    const embed: Embed = {
      kind: 'embed',
      target: {
        id: embedded?.id,
        name: embedded?.name ?? '',
        span: value.span,
        form: 'reference',
        status: 'unresolved',
      },
      asObject: reader.setting.database === 'mongodb',
      // An empty embeddable is a place for columns that are added at run time.
      open:
        !embedded ||
        !isFullyVisible(found, reader) ||
        found.every(({ properties }) => properties.length === 0),
      ...memberBase(property, mapping, options, typeOf(property, reader), outer.path),
    };
    entity.embeds.push(embed);
    entity.open ||= embed.open;
    if (!embedded) return;
    const prefixes =
      hasPrefix === undefined ? undefined : outer.prefixes?.concat(hasPrefix && prefix ? [prefix] : []);
    const classes = [...outer.classes, embedded.id];
    const firstInside = entity.relations.length;
    this.read(found, { path: `${embed.path}.`, prefixes: embed.asObject ? undefined : prefixes, classes });
    // Unless its holder makes one, a new entity has no embedded object whose constructor could have run.
    if (!embed.initializers.some(({ runsWithoutArguments }) => runsWithoutArguments))
      for (const relation of entity.relations.slice(firstInside))
        relation.initializers = relation.initializers.map((each) => ({
          ...each,
          runsWithoutArguments: false,
        }));

    // Any class can be embedded, so this is how one enters the graph.
    const embeddable = entityBase([embedded, ...bases], 'embeddable', new Options(), reader);
    new MemberReader(embeddable, reader).read(found, { path: '', prefixes: [], classes });
    reader.embeddables.push({ entity: embeddable, aliases: [], link: () => undefined });
  }
}
