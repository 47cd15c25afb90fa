const DECORATORS_OF_MIKRO_ORM =
  'Entity Embeddable Embedded Enum Filter Formula Index Unique PrimaryKey Property ManyToOne OneToMany OneToOne ManyToMany';
const CORE_OF_MIKRO_ORM =
  'BaseEntity BigIntType Cascade Collection DecimalType DeferMode EntityCaseNamingStrategy EntitySchema Opt Ref Rel defineEntity p types';
const TYPEORM = {
  typeorm:
    'BaseEntity ChildEntity Column CreateDateColumn DeleteDateColumn Entity EntitySchema Generated Index JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne PrimaryColumn PrimaryGeneratedColumn Relation RelationId TableInheritance Tree TreeChildren TreeParent Unique UpdateDateColumn VersionColumn ViewColumn ViewEntity VirtualColumn',
};

const EXPORTS = {
  typeorm: TYPEORM,
  'typeorm-0.3': TYPEORM,
  'mikro-orm': { '@mikro-orm/core': `${DECORATORS_OF_MIKRO_ORM} ${CORE_OF_MIKRO_ORM}` },
  'mikro-orm-7': {
    '@mikro-orm/core': CORE_OF_MIKRO_ORM,
    '@mikro-orm/decorators/legacy': DECORATORS_OF_MIKRO_ORM,
  },
  sequelize: {
    'sequelize-typescript':
      'AllowNull AutoIncrement BelongsTo BelongsToMany Column CreatedAt DataType Default DefaultScope DeletedAt ForeignKey HasMany HasOne Index Model PrimaryKey Scopes Table Unique UpdatedAt',
  },
};

/** Puts before a mapping the imports of the ORM's names that it uses. `orm` is as in `project()`. */
export function withImports(orm, source) {
  const used = new Set(source.match(/\w+/g));
  for (const [, declared] of source.matchAll(/\b(?:class|const) (\w+)/g)) used.delete(declared);
  const imports = Object.entries(EXPORTS[orm]).map(
    ([module, names]) =>
      `import { ${names
        .split(' ')
        .filter((name) => used.has(name))
        .join(', ')} } from '${module}';\n`,
  );
  return imports.join('') + source;
}
