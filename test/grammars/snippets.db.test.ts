import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { defaultConfig } from '../../server/src/config/config';
import { Workspace } from '../../server/src/engine/workspace';
import { normalizePath } from '../../server/src/source/paths';
import { newDatabase, runSql } from '../support/postgres';
import { COMPILER_OPTIONS } from '../support/project';
import { nodeFor, scratchIn, stackFolder } from '../support/stacks';

// With their default names, the snippets of an ORM make up one model.
const MEMBERS = {
  Author: ['one-to-many', 'one-to-one', 'one-to-many-join-table'],
  Book: ['many-to-one', 'many-to-many'],
  Profile: ['one-to-one-inverse'],
  Tag: ['many-to-many-inverse'],
  Category: ['tree'],
  Award: [],
};
const CLASSES = [...Object.keys(MEMBERS), 'AuthorAward'];
const RELATIONS = 'Entity, ManyToMany, ManyToOne, OneToMany, OneToOne';

const typeorm = {
  file: 'typeorm',
  imports: `import { ${RELATIONS}, Index, JoinColumn, JoinTable, PrimaryColumn, PrimaryGeneratedColumn, type Relation } from 'typeorm';`,
  opening: (name) => `@Entity() export class ${name} { @PrimaryGeneratedColumn() id!: number;`,
  createSchema: `import { DataSource } from 'typeorm';
    new DataSource({ type: 'postgres', url, entities, synchronize: true }).initialize().then((source) => source.destroy());`,
};
const mikroOrm = (decorators) => ({
  file: 'mikro-orm',
  imports: `import { ${RELATIONS}, PrimaryKey, Unique } from '${decorators}';
    import { Collection, type Rel } from '@mikro-orm/core';`,
  opening: (name) => `@Entity() export class ${name} { @PrimaryKey({ type: 'integer' }) id!: number;`,
  createSchema: `import { MikroORM } from '@mikro-orm/postgresql';
    MikroORM.init({ clientUrl: url, entities }).then(async (orm) => {
      await orm.schema.execute(await orm.schema.getCreateSchemaSQL());
      await orm.close();
    });`,
});
const sequelize = {
  file: 'sequelize',
  imports: `import { BelongsTo, BelongsToMany, Column, DataType, ForeignKey, HasMany, HasOne, Index, Model, Table } from 'sequelize-typescript';`,
  opening: (name) => `@Table export class ${name} extends Model {`,
  createSchema: `import { Sequelize } from 'sequelize-typescript';
    new Sequelize(url, { models: entities, logging: false }).sync().then((database) => database.close());`,
};

test.each([
  ['typeorm-0.3', typeorm],
  ['typeorm-1', typeorm],
  ['mikro-orm-6', mikroOrm('@mikro-orm/core')],
  ['mikro-orm-7', mikroOrm('@mikro-orm/decorators/legacy')],
  ['sequelize', sequelize],
])('the snippets make a clean, type-correct and working model in %s', async (stack, orm) => {
  const snippets = expandedSnippets(orm.file);
  expect([...snippets.keys()].sort()).toEqual([...Object.values(MEMBERS).flat(), 'join-entity'].sort());
  const importing = (names) => names.map((name) => `import { ${name} } from './${name}';`).join('\n');
  const classOf = (name) =>
    name in MEMBERS
      ? `${orm.opening(name)}\n${MEMBERS[name].map((kind) => snippets.get(kind)).join('\n')}\n}`
      : snippets.get('join-entity');
  const url = await newDatabase();
  const compilerOptions = { ...COMPILER_OPTIONS, module: 'nodenext', skipLibCheck: true, types: [] };
  const { root, remove } = scratchIn(stack, {
    ...Object.fromEntries(
      CLASSES.map((name) => [
        `${name}.ts`,
        `${orm.imports}\n${importing(CLASSES.filter((other) => other !== name))}\n${classOf(name)}`,
      ]),
    ),
    'main.ts': `${importing(CLASSES)}\nconst url = '${url}', entities = [${CLASSES}];\n${orm.createSchema}`,
    'package.json': {
      ...JSON.parse(readFileSync(path.join(stackFolder(stack), 'package.json'))),
      type: 'commonjs',
    },
    'tsconfig.json': { compilerOptions },
    // A repository of its own, since the checkout's .gitignore hides scratch folders.
    '.git/HEAD': '',
  });
  onTestFinished(remove);

  const { findings, summary } = new Workspace(normalizePath(root), () => defaultConfig(root)).check();
  // That advice is on MikroORM 6's imports, which are no part of a snippet.
  expect(findings.filter(({ rule }) => rule !== 'deprecated-api')).toEqual([]);
  expect(summary).toMatchObject({ entities: CLASSES.length, unresolved: 0 });

  const program = ts.createProgram(
    [path.join(root, 'main.ts')],
    ts.convertCompilerOptionsFromJson(compilerOptions, root).options,
  );
  expect(
    ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  ).toEqual([]);

  program.emit();
  execFileSync(nodeFor(stack), ['main.js'], { cwd: root });
  const { rows } = await runSql(
    url,
    `select indexdef from pg_indexes where tablename ~* '^author_?awards?$'`,
  );
  // What makes the join table a one-to-many: an award occurs in it once.
  expect(rows).toContainEqual({ indexdef: expect.stringMatching(/UNIQUE.*\("?award_?id"?\)/i) });
});

/** By kind, each with its placeholders at their defaults. */
function expandedSnippets(file) {
  const snippets = JSON.parse(readFileSync(new URL(`../../snippets/${file}.json`, import.meta.url)));
  return new Map(
    Object.values(snippets).map(({ prefix, body }) => {
      const text = body.join('\n');
      const defaults = new Map([...text.matchAll(/\$\{(\d):(\w+)\}/g)].map(([, stop, word]) => [stop, word]));
      const expanded = text.replace(/\$(?:(\d)|\{(\d)(?::\w+)?\})/g, (_, bare, braced) =>
        defaults.get(bare ?? braced),
      );
      return [prefix.slice(file.length + 1), expanded];
    }),
  );
}
