import path from 'node:path';
import type { ConfigLookup } from '../../config/config';
import type { Evaluator } from '../../facts/evaluator';
import type { Value } from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { Database, Setting } from '../../model/entity';
import type { Unresolved } from '../../model/graph';
import { cached } from '../../source/cached';
import type { Package } from '../../source/packages';
import { isTestFile, relativePath } from '../../source/paths';
import type { Conventions, Orm } from '../orm';
import { ormOfModule } from '../registry';

const DRIVERS: [RegExp, Database][] = [
  [/^(?:pg|@mikro-orm\/postgresql)$/, 'postgres'],
  [/^(?:mysql2?|mariadb|@mikro-orm\/(?:mysql|mariadb))$/, 'mysql'],
  [/^(?:sqlite3|better-sqlite3|sql\.js|@mikro-orm\/(?:sqlite|better-sqlite|libsql))$/, 'sqlite'],
  [/^(?:mssql|tedious|@mikro-orm\/mssql)$/, 'mssql'],
  [/^(?:oracledb|@mikro-orm\/oracledb)$/, 'oracle'],
  [/^(?:mongodb|@mikro-orm\/mongodb)$/, 'mongodb'],
];

const SET_UP = /\b(?:namingStrategy|metadataProvider|entityPrefix|define)\s*[:,]|setTypeParser|parseInt8/;
/** They reflect unions differently from tsc. */
const OTHER_COMPILERS = [
  '@swc/core',
  'babel-plugin-transform-typescript-metadata',
  '@types/bun',
  'bun-types',
];
const PARSES_NUMBERS = /setTypeParser|parseInt8/;

export interface Surrounding {
  setting: Setting;
  conventions: Conventions;
  unresolved: Unresolved[];
}

/** Works out each file's ORM version, database and naming from package.json, config and the set-up code. */
export class Surroundings {
  readonly #setUpFiles: Set<string>;
  readonly #known = new Map<string, Surrounding>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly configFor: ConfigLookup,
  ) {
    this.#setUpFiles = new Set([...evaluator.program.layout.sources].filter((file) => this.#setsUp(file)));
  }

  /** Whether an edit to this file may change what was worked out. */
  dependsOn(file: string): boolean {
    return this.#setUpFiles.has(file) || this.#setsUp(file);
  }

  of(file: string, orm: Orm): Surrounding {
    const { packages, tsconfigs } = this.evaluator.program.layout;
    const [owner, tsconfig, config] = [
      packages.of(file),
      tsconfigs.at(path.dirname(file)),
      this.configFor(file),
    ];
    return cached(this.#known, [orm.name, owner.folder, tsconfig.file, config.folder].join('\0'), () => {
      const setUp = this.#setUpOf(owner);
      const option = (name: string): Value[] =>
        orm.setUp.options.includes(name) ? this.#valuesOf(name, setUp, orm) : [];
      const major = config.versions[orm.name] ?? packages.majorOf(owner, orm.isVersionedBy ?? orm.isModule);
      const database = config.database ?? this.#databaseOf(owner);
      const strategies = option('namingStrategy');
      const prefixes = option('entityPrefix');
      const byDefault = database === 'mongodb' ? 'custom' : 'default';
      const naming =
        config.naming ??
        (prefixes.length > 0
          ? 'custom'
          : (agreed(
              strategies.map((each) => strategyOf(each, orm)),
              byDefault,
            ) ?? 'custom'));
      const providers = option('metadataProvider').map(providerOf);
      const mayReadSource = packages
        .enclosing(owner)
        .some(({ dependencies }) => dependencies.has('@mikro-orm/reflection'));
      const providerIsDefault = providers.length === 0 && !mayReadSource;
      const typesFrom = agreed(providers, providerIsDefault && major === 6 ? 'reflection' : undefined);
      const usesOtherCompiler = packages
        .enclosing(owner)
        .some(({ dependencies }) => OTHER_COMPILERS.some((name) => dependencies.has(name)));
      const compiler = usesOtherCompiler
        ? { ...tsconfig.compiler, emitDecoratorMetadata: undefined }
        : tsconfig.compiler;
      const parsesNumbers = setUp.some((each) => PARSES_NUMBERS.test(this.#textOf(each)));
      const unreadable =
        naming === 'custom' && !config.naming ? (strategies[0] ?? prefixes[0])?.span : undefined;
      return {
        setting: {
          orm: orm.name,
          major,
          behaviour: orm.behaviourOf(major),
          packageFolder: owner.folder,
          database,
          typesFrom,
          compiler,
        },
        conventions: {
          naming,
          modelDefaults: defaultsOf(option('define')),
          providerIsDefault,
          parsesNumbers,
        },
        unresolved: unreadable ? [unreadableNaming(unreadable)] : [],
      };
    });
  }

  /** The package's own set-up files, else those of the packages that it uses or that use it. */
  #setUpOf(owner: Package): string[] {
    const { packages, root } = this.evaluator.program.layout;
    const all = [...this.#setUpFiles].filter((file) => !isTestFile(relativePath(root, file)));
    const own = all.filter((file) => packages.of(file) === owner);
    const isLinked = (other: Package): boolean =>
      packages.reachOf(other).has(owner) ||
      packages.reachOf(owner).has(other) ||
      packages.enclosing(owner).includes(other);
    return own.length > 0 ? own : all.filter((file) => isLinked(packages.of(file)));
  }

  #valuesOf(name: string, files: string[], orm: Orm): Value[] {
    return files
      .filter((file) => orm.setUp.mention.test(this.#textOf(file)))
      .flatMap((file) => this.evaluator.program.facts(file)?.settings ?? [])
      .filter((setting) => setting.name === name)
      .map(({ value }) => this.evaluator.evaluate(value))
      .filter((value) => !belongsToAnother(value, orm));
  }

  /** The one database that the nearest package with a driver depends on. */
  #databaseOf(owner: Package): Database | undefined {
    for (const { manifest, dependencies } of this.evaluator.program.layout.packages.enclosing(owner)) {
      // A second driver for tests does not make the application's database unknown.
      for (const names of [Object.keys(manifest.dependencies ?? {}), [...dependencies.keys()]]) {
        const found = DRIVERS.filter(([driver]) => names.some((name) => driver.test(name)));
        if (found.length > 0) return found.length === 1 ? found[0]?.[1] : undefined;
      }
    }
    return undefined;
  }

  #setsUp(file: string): boolean {
    return SET_UP.test(this.#textOf(file));
  }

  #textOf(file: string): string {
    return this.evaluator.program.files.text(file)?.text ?? '';
  }
}

function sourceOf(value: Value): Value {
  return value.kind === 'call' ? value.callee : value;
}

function belongsToAnother(strategy: Value, orm: Orm): boolean {
  const source = sourceOf(strategy);
  return source.kind === 'external' && (ormOfModule(source.module) ?? orm) !== orm;
}

function strategyOf(value: Value, orm: Orm): Conventions['naming'] {
  const source = sourceOf(value);
  return (source.kind === 'external' && orm.setUp.strategies[source.path.at(-1) ?? '']) || 'custom';
}

function providerOf(value: Value): Setting['typesFrom'] {
  const name = value.kind === 'external' ? value.path.at(-1) : undefined;
  return name === 'TsMorphMetadataProvider'
    ? 'source'
    : name === 'ReflectMetadataProvider'
      ? 'reflection'
      : undefined;
}

function agreed<T>(values: T[], otherwise: T): T | undefined {
  return values.length === 0 ? otherwise : new Set(values).size === 1 ? values[0] : undefined;
}

function defaultsOf(values: Value[]): Conventions['modelDefaults'] {
  const [value, another] = values;
  if (!value) return {};
  if (another || value.kind !== 'object' || !value.complete) return undefined;
  const entries = [...value.entries].map(([name, entry]) => [name, entry.value()] as const);
  return Object.fromEntries(
    entries.map(([name, each]) => [name, each.kind === 'constant' ? each.value : true]),
  );
}

function unreadableNaming(span: Span): Unresolved {
  return {
    span,
    subject: 'naming strategy',
    kind: 'naming',
    reason:
      'The naming strategy cannot be read, so rules that need derived table and column names stay silent.',
    remedy:
      'In ormlens.config.json, set "naming" to "default" or "snake-case" if it behaves like one of them.',
  };
}
