import path from 'node:path';
import type { Config, ConfigLookup } from '../../config/config';
import type { Evaluator } from '../../facts/evaluator';
import { asString, isAbsent, type Value } from '../../facts/values';
import type { Setting } from '../../model/entity';
import type { Unresolved } from '../../model/graph';
import { cached } from '../../source/cached';
import type { Package } from '../../source/packages';
import type { Conventions, Orm } from '../orm';
import { databaseOf, dependsOn, usesOtherCompiler } from './dependencies';
import { SetUpCode, sourceOf } from './set-up';

export interface Surrounding {
  setting: Setting;
  conventions: Conventions;
  unresolved: Unresolved[];
}

/** Works out each file's ORM version, database and naming from package.json, config and the set-up code. */
export class Surroundings {
  readonly #setUp: SetUpCode;
  readonly #known = new Map<string, Surrounding>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly configFor: ConfigLookup,
  ) {
    this.#setUp = new SetUpCode(evaluator);
  }

  /** Whether an edit to this file may change what was worked out. */
  dependsOn(file: string): boolean {
    return this.#setUp.includes(file);
  }

  of(file: string, orm: Orm): Surrounding {
    const { packages, tsconfigs } = this.evaluator.program.layout;
    const owner = packages.of(file);
    const tsconfig = tsconfigs.at(path.dirname(file));
    const config = this.configFor(file);
    const key = [orm.name, owner.folder, tsconfig.file, config.folder].join('\0');
    return cached(this.#known, key, () => this.#workOut(orm, owner, tsconfig.compiler, config));
  }

  #workOut(orm: Orm, owner: Package, compiler: Setting['compiler'], config: Config): Surrounding {
    const { packages } = this.evaluator.program.layout;
    const around = packages.enclosing(owner);
    const option = (name: string): Value[] => this.#setUp.valuesOf(name, orm, owner);
    const major = config.versions[orm.name] ?? packages.majorOf(owner, orm.isVersionedBy ?? orm.isModule);
    const database = config.database ?? databaseOf(around);

    const strategies = option('namingStrategy');
    const stated = agreed(
      strategies.map((each) => strategyOf(each, orm)),
      database === 'mongodb' ? 'custom' : 'default',
    );
    const naming = config.naming ?? stated ?? 'custom';
    const unreadable = naming === 'custom' && !config.naming ? strategies.slice(0, 1) : [];
    const prefixes = option('entityPrefix');
    const tablePrefix = agreed(
      prefixes.map((each) => (isAbsent(each) ? '' : asString(each)?.value)),
      '',
    );

    const providers = option('metadataProvider').map(providerOf);
    const providerIsDefault = providers.length === 0 && !dependsOn(around, '@mikro-orm/reflection');
    return {
      setting: {
        orm: orm.name,
        major,
        behaviour: this.#setUp.adjust(orm.behaviourOf(major), owner),
        packageFolder: owner.folder,
        database,
        tablePrefix,
        typesFrom: agreed(providers, providerIsDefault && major === 6 ? 'reflection' : undefined),
        compiler: usesOtherCompiler(around, this.evaluator.program.files)
          ? { ...compiler, emitDecoratorMetadata: undefined, useDefineForClassFields: undefined }
          : compiler,
      },
      conventions: {
        naming,
        modelDefaults: defaultsOf(option('define')),
        providerIsDefault,
        parsesNumbers: this.#setUp.parsesNumbers(owner),
      },
      unresolved: [
        ...unreadable.map(unreadableNaming),
        ...(tablePrefix === undefined ? prefixes.slice(0, 1) : []).map(unreadablePrefix),
      ],
    };
  }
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

function unreadablePrefix({ span }: Value): Unresolved {
  const reason = 'The prefix is not one constant, so rules that need table names stay silent.';
  return { span, subject: 'table prefix', kind: 'naming', reason };
}

function unreadableNaming({ span }: Value): Unresolved {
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
