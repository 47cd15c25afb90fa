import type { Fix } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { Column, DeclaredType, Relation } from '../../model/member';
import { areKin, findMember, targetOf } from '../../model/navigate';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { keyUsesIn } from '../support/key-attributes';
import { nameOf, refOf } from '../support/names';

export const nullabilityMismatch: MappingRule = {
  id: 'nullability-mismatch',
  summary: 'The type and the column disagree on null',
  severity: 'warning',
  *checkEntity(entity, graph) {
    if (entity.kind === 'view' || !entity.setting.compiler.strictNullChecks) return;
    for (const member of [...entity.columns, ...entity.relations]) {
      const { type } = member;
      if (type?.span && disagrees(entity, member, type)) yield describe(graph, entity, member, type);
    }
  },
};

function disagrees(entity: Entity, member: Column | Relation, type: DeclaredType): boolean {
  if (member.opaque || member.nullable === undefined) return false;
  const isColumn = member.kind === 'column';
  // A Sequelize association is also null when it was not included; its key attribute is checked by itself.
  if (!isColumn && (!member.owner || member.keyAttributes.length > 0 || member.style === 'schema'))
    return false;
  // A transformer may turn null into something else, either way.
  if (member.options.transformer) return false;
  if (member.nullable && !member.nullableWritten && isInNullableEmbed(entity, member)) return false;
  const isFilled = isColumn
    ? member.filled
    : (member.options.default ?? member.options.defaultRaw ?? member.options.onCreate) !== undefined;
  const isOmittable =
    entity.setting.behaviour.validatesRequired && type.optional && !member.alwaysInitialized;
  const agrees = member.nullable
    ? type.admitsNull !== false ||
      (entity.setting.behaviour.loadsNullAsUndefined && type.admitsUndefined !== false)
    : member.primary || isFilled || (!type.admitsNull && !isOmittable);
  return !agrees;
}

/** Such an embed is null as a whole, so its columns admit null though its properties never hold it. */
function isInNullableEmbed({ embeds }: Entity, member: Column | Relation): boolean {
  return embeds.some(
    ({ path, options, type }) =>
      member.path.startsWith(`${path}.`) && (options.nullable?.value || type?.optional || type?.admitsNull),
  );
}

function describe(graph: GraphView, entity: Entity, member: Column | Relation, type: DeclaredType): Problem {
  const [subject, ref, span] = [nameOf(entity, member), refOf(entity, member), type.span ?? member.span];
  const inType = (nullable: boolean): Fix => ({
    title: nullable ? 'Add | null to the type' : 'Remove null from the type',
    safe: false,
    changes: [{ kind: 'set-type-nullable', member: ref, nullable }],
  });
  const inColumn = (nullable: boolean): Fix => ({
    title: `Make the column ${nullable ? 'nullable' : 'required'}; it needs a migration`,
    safe: false,
    changes: [{ kind: 'set-nullable', member: ref, nullable }],
  });
  if (member.nullable) {
    // In a single table a subclass's column must be nullable, for the sake of the other classes' rows.
    const root =
      entity.inheritance?.strategy === 'single-table' && graph.entities.get(entity.inheritance.root ?? '');
    const isForced = root && !findMember(root, member.path);
    const isPlain = member.nullableWritten !== undefined && !type.admitsUndefined && !isForced;
    const cause = member.nullableWritten ? 'is mapped as nullable' : 'is nullable by default';
    const message = `${subject} ${cause}, but its type does not admit null, so if the table follows the mapping, code that trusts the type fails on a row without a value. Add | null, or make the column required.`;
    return {
      span,
      subject,
      message,
      severity: isPlain ? 'warning' : 'info',
      fixes: [inType(true), ...(mustStayNullable(graph, entity, member) ? [] : [inColumn(false)])],
    };
  }
  if (type.admitsNull) {
    return {
      span,
      subject,
      fixes: [inColumn(true), inType(false)],
      message: `${subject} admits null, but its column is mapped as required, so saving null will fail if the table follows the mapping. Map it as nullable, or remove null from the type.`,
    };
  }
  return {
    span,
    subject,
    fixes: [{ ...inColumn(true), changes: [...inColumn(true).changes, ...inType(true).changes] }],
    message: `${subject} is optional, but its column is required and nothing fills it, so saving without it will fail. Make the column nullable, or give it a default.`,
  };
}

/** Whether it is a key that keeps required keys from forming a cycle. */
function mustStayNullable(graph: GraphView, entity: Entity, member: Column | Relation): boolean {
  const relations =
    member.kind !== 'column'
      ? [member]
      : [
          ...keyUsesIn(graph, entity).flatMap(({ column, relation }) => (column === member ? relation : [])),
          ...entity.relations.filter(({ joinColumns }) =>
            joinColumns.some(({ name }) => name && name.value === member.name?.value),
          ),
        ];
  return relations.some((relation) => {
    const target = relation.owner && targetOf(graph, relation);
    const isRequiredBack = ({ nullable, owner, target }: Relation): boolean =>
      owner === true && nullable === false && target.id === entity.id;
    return target && (areKin(target, entity) || target.relations.some(isRequiredBack));
  });
}
