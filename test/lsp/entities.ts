// A depot and its hauls in each ORM. Each function takes what a test wants to vary.

const TYPEORM = `import { Column, Entity, Index, JoinColumn, JoinTable, ManyToMany, ManyToOne, OneToMany, OneToOne, PrimaryGeneratedColumn } from 'typeorm';`;
const MIKRO_ORM = `import { Collection, Entity, Index, ManyToOne, OneToMany, PrimaryKey, Property } from '@mikro-orm/core';`;
const SEQUELIZE = `import { BelongsTo, Column, ForeignKey, HasMany, Model, Table } from 'sequelize-typescript';`;

export const typeorm = {
  depot: (
    relation = `@OneToMany(() => Haul, 'origin')\n  departures!: Haul[];`,
    decorators = '',
  ) => `${TYPEORM}
import { Haul } from './haul';

${decorators}@Entity()
export class Depot {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  ${relation}
}
`,
  haul: (
    relation = `@ManyToOne(() => Depot, (depot) => depot.departures, { nullable: false })\n  origin!: Depot;`,
  ) => `${TYPEORM}
import { Depot } from './depot';

@Entity()
export class Haul {
  @PrimaryGeneratedColumn() id!: number;
  @Column() code!: string;
  ${relation}
}
`,
};

export const mikroOrm = {
  depot: (
    relation = `@OneToMany(() => Haul, 'origin')\n  departures = new Collection<Haul>(this);`,
    decorators = '',
  ) => `${MIKRO_ORM}
import { Haul } from './haul';

${decorators}@Entity()
export class Depot {
  @PrimaryKey() id!: number;
  @Property() name!: string;
  ${relation}
}
`,
  haul: (relation = `@ManyToOne(() => Depot)\n  origin!: Depot;`) => `${MIKRO_ORM}
import { Depot } from './depot';

@Entity()
export class Haul {
  @PrimaryKey() id!: number;
  @Property() code!: string;
  ${relation}
}
`,
};

export const sequelize = {
  depot: (
    relation = `@HasMany(() => Haul, 'originId')\n  declare departures: Haul[];`,
    options = '',
  ) => `${SEQUELIZE}
import { Haul } from './haul';

@Table(${options || '{}'})
export class Depot extends Model {
  @Column({ field: 'title' }) declare name: string;
  ${relation}
}
`,
  haul: (relation = `@BelongsTo(() => Depot, 'originId')\n  declare origin: Depot;`) => `${SEQUELIZE}
import { Depot } from './depot';

@Table
export class Haul extends Model {
  @Column declare code: string;
  @ForeignKey(() => Depot) @Column declare originId: number;
  ${relation}
}
`,
};

export const filesOf = (orm, folder = 'src') => ({
  [`${folder}/depot.ts`]: orm.depot(),
  [`${folder}/haul.ts`]: orm.haul(),
});

/** A depot whose inverse is misspelt, with the finding's place marked. */
export const MISSPELT = typeorm.depot(`@OneToMany(() => Haul, '«orign»')\n  departures!: Haul[];`);
