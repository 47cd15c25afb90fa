// Short ways to write an entity with an `id`. `head` is its name, with its base class if it has one.

export const typeormEntity = (head, body = '', decorators = '@Entity()') =>
  `${decorators} export class ${head} { ${head.includes(' ') ? '' : '@PrimaryGeneratedColumn() id!: number;'}\n${body}\n}\n`;

export const mikroOrmEntity = (head, body = '', decorators = '@Entity()') =>
  `${decorators} export class ${head} { ${head.includes(' ') ? '' : '@PrimaryKey() id!: number;'}\n${body}\n}\n`;

export const sequelizeModel = (name, body = '', decorators = '@Table') =>
  `${decorators} export class ${name} extends Model {\n${body}\n}\n`;
