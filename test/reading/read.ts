import { project } from '../support/project';

/** Reads a scratch project, and gives its graph with look-ups by name. */
export function read(files, options) {
  const scratch = project(typeof files === 'string' ? { 'app.ts': files } : files, options);
  const graph = scratch.workspace.graph();
  const entities = [...graph.entities.values()];
  const entity = (name) => entities.find((each) => each.name === name);
  const member = (label) => {
    const [name, ...path] = label.split('.');
    const { columns, relations, embeds } = entity(name);
    return [...columns, ...relations, ...embeds].find((each) => each.path === path.join('.'));
  };
  /** The target as `file#Name`, or else its status. */
  const target = (label) => {
    const { status, id } = member(label).target;
    const found = graph.entities.get(id);
    return status === 'entity' ? `${found.span.file.slice(scratch.root.length + 1)}#${found.name}` : status;
  };
  const textAt = ({ file, start, end }) => scratch.workspace.text(file).text.slice(start, end);
  return {
    ...scratch,
    graph,
    names: entities.map(({ name }) => name).sort(),
    entity,
    member,
    target,
    textAt,
  };
}

export const TYPEORM = `import { Entity, ChildEntity, TableInheritance, Column, PrimaryGeneratedColumn, ManyToOne, OneToMany, OneToOne, ManyToMany, JoinColumn, JoinTable, Index, EntitySchema, type Relation } from 'typeorm';\n`;
export const MIKRO_ORM = `import { Entity, Property, PrimaryKey, ManyToOne, OneToMany, ManyToMany, Collection, EntitySchema, defineEntity, p, type Ref, type Opt } from '@mikro-orm/core';\n`;

export const simpleEntity = (name, body = '') =>
  `${TYPEORM}@Entity() export class ${name} { @PrimaryGeneratedColumn() id!: number; ${body} }\n`;
