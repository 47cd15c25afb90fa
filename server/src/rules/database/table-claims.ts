import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { JoinColumn, Relation } from '../../model/member';
import { labelOf, otherSideOf, targetOf } from '../../model/navigate';
import { keyUsesIn } from '../support/key-attributes';
import type { Claim, KeyClaim, MappedTable } from './claims';
import { respelt, type Lookup } from './lookup';
import { belongsInTable, columnClaimsOf, uniqueClaimsOf } from './member-claims';

/** Gathers what entities say about each table. The classes of a single-table hierarchy share one. */
export class TableClaims {
  readonly #tables = new Map<string, MappedTable>();

  constructor(
    private readonly graph: EntityGraph,
    private readonly lookupFor: (entity: Entity) => Lookup,
  ) {}

  of(entities: Entity[]): MappedTable[] {
    // Bases come first, so that a finding on an inherited column stands where that is declared.
    const ordered = entities.toSorted((a, b) => a.ancestors.length - b.ancestors.length);
    for (const entity of ordered) this.#addEntity(entity);
    for (const entity of ordered)
      for (const relation of entity.relations) this.#addJoinTable(entity, relation);
    return [...this.#tables.values()];
  }

  #addEntity(entity: Entity): void {
    if (!entity.table) return;
    const kind = entity.kind === 'view' ? 'view' : 'table';
    const table = this.#table({ entity }, kind, entity.schema, entity.table.value);
    const kept = (name: string): string => this.lookupFor(entity).column(table.found, name);
    for (const { name, ...claim } of columnClaimsOf(entity))
      table.columns.push({ ...claim, name: kept(name) });
    for (const member of entity.relations) {
      if (member.keyAttributes.length > 0 || !belongsInTable(entity, member)) continue;
      const other = otherSideOf(this.graph, entity, member);
      const target = targetOf(this.graph, member);
      const loads = other && target && labelOf(target, other);
      // A default rule may depend on whether the key admits null.
      const onDelete = member.nullable === undefined ? member.onDelete?.value : member.effectiveOnDelete;
      this.#addKey(table, { entity, member }, member.joinColumns, { target, loads, onDelete });
    }
    this.#addKeyAttributes(table, entity);
    for (const unique of uniqueClaimsOf(entity))
      table.uniques.push({ ...unique, columns: unique.columns.map(kept) });
  }

  /** The keys of associations that name an attribute, which either end may do. */
  #addKeyAttributes(table: MappedTable, holder: Entity): void {
    const uses = keyUsesIn(this.graph, holder).filter(({ entity }) => holder.local || !entity.local);
    for (const use of uses.toSorted((a, b) => Number(b.entity === holder) - Number(a.entity === holder))) {
      const { entity, relation, key, column, pointsAt } = use;
      const isAdded = !column && holder.allNamesKnown && !holder.open;
      const name = isAdded && key.name ? addedColumn(key.name, table) : column?.name?.value;
      if (!name || relation.opaque) continue;
      const claim =
        entity === holder || !column ? { entity, member: relation } : { entity: holder, member: column };
      const kept = this.lookupFor(holder).column(table.found, name);
      if (relation.kind !== 'many-to-many' || !column)
        table.columns.push({ ...claim, name: kept, nullable: relation.nullable });
      const isNearEnd = key === relation.keyAttributes[0];
      table.keys.push({
        ...claim,
        columns: [kept],
        target: pointsAt,
        constrained: relation.constrained,
        onDelete: isNearEnd ? relation.effectiveOnDelete : undefined,
        byDefault: !relation.onDelete,
        loads: isNearEnd && relation.kind !== 'many-to-one' ? labelOf(entity, relation) : undefined,
      });
    }
  }

  #addJoinTable(entity: Entity, member: Relation): void {
    const { joinTable } = member;
    if (!joinTable?.name || joinTable.pivot || !belongsInTable(entity, member)) return;
    const claim = { entity, member };
    const table = this.#table(claim, 'join table', joinTable.schema, joinTable.name.value);
    if (joinTable.unmanaged && table.kind === 'join table') table.managed = false;
    const [target, other] = [targetOf(this.graph, member), otherSideOf(this.graph, entity, member)];
    this.#addKey(table, claim, joinTable.ownerColumns, {
      target: entity,
      loads: labelOf(entity, member),
      onDelete: member.effectiveOnDelete,
    });
    this.#addKey(table, claim, joinTable.targetColumns, {
      target,
      loads: other && target && labelOf(target, other),
    });
  }

  #addKey(
    table: MappedTable,
    claim: { entity: Entity; member: Relation },
    joinColumns: JoinColumn[],
    key: Pick<KeyClaim, 'target' | 'loads' | 'onDelete'>,
  ): void {
    const { entity, member } = claim;
    const columns = joinColumns.flatMap(({ name, referencedPath }) => {
      if (!name) return [];
      const kept = this.lookupFor(entity).column(table.found, name.value);
      const isDeclared = table.columns.some((column) => column.name === kept && column.type);
      const statesType = member.options.columnType ?? member.options.columnTypes;
      const referenced = key.target?.columns.find(({ path }) => path === referencedPath);
      const type = isDeclared || statesType || referenced?.opaque ? undefined : referenced?.columnType;
      const nullable = member.primary ? false : member.nullable;
      table.columns.push({ ...claim, name: kept, ...(!member.opaque && { type, nullable }) });
      return [kept];
    });
    if (columns.length > 0 && columns.length === joinColumns.length)
      table.keys.push({
        ...claim,
        ...key,
        columns,
        byDefault: !member.onDelete,
        constrained: member.constrained && !member.opaque,
      });
  }

  #table(claim: Claim, kind: MappedTable['kind'], schema: string | undefined, name: string): MappedTable {
    const { entity } = claim;
    const { packageFolder, orm } = (this.graph.entities.get(entity.inheritance?.root ?? '') ?? entity)
      .setting;
    const id = [packageFolder, orm, schema, name].join('\0');
    const found = this.lookupFor(entity).table(schema, name);
    const table = this.#tables.get(id) ?? {
      ...claim,
      kind,
      schema,
      name,
      managed: entity.managed,
      found,
      columns: [],
      keys: [],
      uniques: [],
    };
    this.#tables.set(id, table);
    return table;
  }
}

/** A key attribute that no model declares gets a column all the same, spelt as the models' options say. */
function addedColumn(attribute: string, { found }: MappedTable): string {
  return respelt(attribute, found?.columns.keys() ?? []) ?? attribute;
}
