import { ormlens } from '../support/cli';
import { project } from '../support/project';

const IMPORT = "import { Column, Entity, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';\n";

/** Classes that each give one finding: an error, a warning, an info. */
export const keyless = (name) => `@Entity()\nexport class ${name} {\n  @Column() size!: number;\n}\n`;
export const mistyped = (name) =>
  `@Entity()\nexport class ${name} {\n  @PrimaryColumn() id!: number;\n  @Column({ nullable: true }) size!: number;\n}\n`;
export const optional = (name) => mistyped(name).replace('size!', 'size?');
export const sound = (name) => `@Entity()\nexport class ${name} {\n  @PrimaryColumn() id!: number;\n}\n`;

export const source = (...classes) => IMPORT + classes.join('');

/** A scratch project, and the CLI run in it. */
export function app(files) {
  const scratch = project(files);
  const run = (args, { cwd = '', env } = {}) =>
    ormlens(args, { cwd: scratch.path(cwd), env: { GITHUB_WORKSPACE: '', ...env } });
  const found = (args = [], options) =>
    run(['check', '--format', 'json', ...args], options).json.findings.map(
      ({ file, severity, rule }) => `${file} ${severity} ${rule}`,
    );
  return { ...scratch, run, found, check: (...args) => run(['check', ...args]) };
}
