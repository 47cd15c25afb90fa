export const TYPEORM = ['typeorm-0.3', 'typeorm-1'];
export const MIKRO_ORM = ['mikro-orm-6', 'mikro-orm-7'];
export const SEQUELIZE = ['sequelize'];

/** The name by which `project()` knows a stack's dependencies. */
export const presetOf = (stack) => stack.replace(/-[16]$/, '');
