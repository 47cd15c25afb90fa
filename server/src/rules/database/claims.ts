import type { Catalog, Table } from '../../database/catalog';
import type { Span } from '../../findings/finding';
import type { Entity, Index } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { ColumnType, DeleteRule, EntityId, Member } from '../../model/member';
import type { Problem, Rule } from '../rule';

/** Who says something about the database: an entity, or one of its members. */
export interface Claim {
  entity: Entity;
  member?: Member;
}

/** Names are as the database would keep them. What is absent is not known. */
export interface ColumnClaim extends Claim {
  name: string;
  type?: ColumnType;
  nullable?: boolean;
}

export interface KeyClaim extends Claim {
  columns: string[];
  target?: Entity;
  constrained: boolean;
  onDelete?: DeleteRule;
  /** The mapping does not state `onDelete`. */
  byDefault?: boolean;
  /** The relation that finds its rows by this key, such as `Depot.arrivals`. */
  loads?: string;
}

export interface UniqueClaim extends Claim {
  columns: string[];
  kind: 'primary key' | 'unique constraint';
  index?: Index;
  /** A shared table's discriminator, which the constraint may include. */
  perClass?: string[];
}

/** All that one package's mappings say about a table, and the table itself if the database has it. */
export interface MappedTable extends Claim {
  kind: 'table' | 'view' | 'join table';
  schema?: string;
  name: string;
  /** False where the ORM is told to leave the table alone. */
  managed: boolean;
  found?: Table;
  columns: ColumnClaim[];
  keys: KeyClaim[];
  uniques: UniqueClaim[];
}

export interface Comparison {
  graph: EntityGraph;
  catalog: Catalog;
  tables: MappedTable[];
  /** Also for the entities that are not compared, since others may point at them. */
  found: ReadonlyMap<EntityId, Table>;
  /** Packages that seem to use another database, each with its tables. */
  elsewhere: { folder: string; tables: [MappedTable, ...MappedTable[]] }[];
}

export type DatabaseRule = Rule<Comparison>;

export function labelOfClaim({ entity, member }: Claim): string {
  return member ? `${entity.name}.${member.path}` : entity.name;
}

/** A base class or an embeddable serves many tables, so a finding stands in the entity whose table differs. */
export function placeOfClaim({ entity, member }: Claim): Pick<Problem, 'span' | 'related'> {
  if (!member) return { span: entity.span };
  const embeds = entity.embeds.filter(({ path }) => member.path.startsWith(`${path}.`));
  const own = [member, ...embeds].find(({ span }) => liesIn(entity, span));
  if (own === member || member.style === 'implicit') return { span: own?.span ?? entity.span };
  return {
    span: own?.span ?? entity.span,
    related: [{ span: member.span, message: `${member.path} is declared here` }],
  };
}

export function liesIn({ declaration }: Entity, { file, start, end }: Span): boolean {
  return file === declaration.file && declaration.start <= start && end <= declaration.end;
}
