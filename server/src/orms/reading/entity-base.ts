import type { Entity } from '../../model/entity';
import type { Applied } from './decorators';
import type { MappedClass, MappedProperty } from './mapped-class';
import type { Options } from './options';
import type { Reader } from './reader';

/** An entity without members, as all ORMs read it alike. */
export function entityBase(
  chain: [MappedClass, ...MappedClass[]],
  kind: Entity['kind'],
  options: Options,
  reader: Reader,
): Entity {
  const [{ id, name, span, declaration, applied, isSchema }, ...bases] = chain;
  const entity: Entity = {
    id,
    name,
    kind,
    setting: reader.setting,
    span,
    declaration,
    style: isSchema ? 'schema' : applied.some(({ wrapped }) => wrapped) ? 'wrapper' : 'decorator',
    decorators: applied.map((each) => ({ value: each.name, span: each.span })),
    options: options.written(),
    opaque: options.opaque,
    open: false,
    allNamesKnown: true,
    ancestors: bases.map((base) => base.id),
    local: false,
    managed: true,
    columns: [],
    relations: [],
    embeds: [],
    unmapped: [],
    indexes: [],
    namedFields: [],
    scopes: [],
  };
  if (!isFullyVisible(chain, reader)) Object.assign(entity, { open: true, allNamesKnown: false });
  return entity;
}

const DECORATOR_REMEDY = (name: string): string =>
  `In ormlens.config.json, set "decorators": { "${name}": "none" } if it maps nothing, or name the ORM's decorator that it stands for, such as "typeorm.Column".`;

/** Whether the classes show all of their members. Notes why not. */
export function isFullyVisible(chain: MappedClass[], { unresolved }: Reader): boolean {
  const before = unresolved.length;
  for (const { name: subject, unknown, unknownBase } of chain) {
    for (const { value, span } of unknown) {
      const reason = `@${value} cannot be followed, so the class may have more columns than can be seen.`;
      unresolved.push({ span, subject, kind: 'decorator', reason, remedy: DECORATOR_REMEDY(value) });
    }
    if (unknownBase) {
      const reason =
        "The base class or its mapping cannot be found in the project's sources, so inherited members cannot be seen.";
      unresolved.push({ span: unknownBase, subject, kind: 'base-class', reason });
    }
  }
  const isSure = ({ incomplete, applied }: MappedClass): boolean =>
    !incomplete && !applied.some(({ uncertain }) => uncertain);
  return unresolved.length === before && chain.every(isSure);
}

/** Files a property that the ORM's decorators do not map, though an unknown one may. */
export function addUnmapped(
  entity: Entity,
  { facts, unknown, isSchema }: MappedProperty,
  prefix: string,
  reader: Reader,
): void {
  entity.unmapped.push({ value: prefix + facts.name, span: facts.span });
  if (facts.form === 'method' || facts.form === 'parameter') return;
  for (const { value, span } of unknown) {
    entity.open = true;
    reader.unresolved.push({
      span,
      subject: `${entity.name}.${facts.name}`,
      ...(isSchema
        ? {
            kind: 'options',
            reason: 'Its mapping is computed at run time, or a later spread may replace it.',
          }
        : {
            kind: 'decorator',
            reason: `@${value} cannot be followed, so it is not known whether it maps the property.`,
            remedy: DECORATOR_REMEDY(value),
          }),
    });
  }
}

export interface InheritedProperty {
  /** The nearest declaration that `isMapping` accepts, else the nearest, with what subclasses add to it. */
  property: MappedProperty;
  mapping?: Applied;
  /** Mapped declarations further up, nearest first. */
  overridden: MappedProperty[];
}

/** Each property of a chain once, a base class's first. */
export function inheritedProperties(
  chain: MappedClass[],
  isMapping: (decorator: Applied) => boolean,
): InheritedProperty[] {
  const byName = new Map<string, InheritedProperty>();
  for (const { properties, assigned } of chain.toReversed()) {
    for (const property of properties) {
      const { facts } = property;
      const earlier = byName.get(facts.name);
      const mapping = property.applied.find(isMapping);
      if (mapping || !earlier?.mapping) {
        const overridden = earlier?.mapping ? [earlier.property, ...earlier.overridden] : [];
        const inheritsValue = earlier?.property.facts.alwaysInitialized === true;
        byName.set(facts.name, {
          property: inheritsValue ? asInitialized(property) : property,
          mapping,
          overridden,
        });
      } else {
        const inherited = earlier.property;
        const initializers = [...inherited.facts.initializers, ...facts.initializers];
        const alwaysInitialized = inherited.facts.alwaysInitialized || facts.alwaysInitialized;
        const applied = [...inherited.applied, ...property.applied];
        earlier.property = {
          ...inherited,
          applied,
          facts: { ...inherited.facts, initializers, alwaysInitialized },
        };
      }
    }
    for (const name of assigned) {
      const known = byName.get(name);
      if (known) known.property = asInitialized(known.property);
    }
  }
  return [...byName.values()];
}

function asInitialized(property: MappedProperty): MappedProperty {
  return { ...property, facts: { ...property.facts, alwaysInitialized: true } };
}

export function findApplied({ applied }: { applied: Applied[] }, ...names: string[]): Applied | undefined {
  return applied.find(({ name }) => names.includes(name));
}

/** Keeps one ORM's decorators, where wrappers apply those of several. */
export function onlyOf<Chain extends MappedClass[]>(orm: string, chain: Chain): Chain {
  const own = <T extends { applied: Applied[] }>(decorated: T): T =>
    decorated.applied.every((each) => each.orm === orm)
      ? decorated
      : { ...decorated, applied: decorated.applied.filter((each) => each.orm === orm) };
  return chain.map((mapped) => ({ ...own(mapped), properties: mapped.properties.map(own) })) as Chain;
}
