import { existsSync } from 'node:fs';
import path from 'node:path';
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import schema from '../../../schemas/ormlens.config.schema.json';
import { didYouMean } from '../findings/nearest-name';
import { UserError } from '../findings/user-error';
import { cached } from '../source/cached';
import { asJson } from '../source/files';
import { readJsonFile } from '../source/json-file';
import { joinPath } from '../source/paths';
import { defaultConfig, type Config, type ConfigLookup } from './config';

export const CONFIG_FILE = 'ormlens.config.json';

type WrittenConfig = Partial<Omit<Config, 'versions' | 'thresholds'>> & {
  versions?: Record<string, string | number>;
  thresholds?: Partial<Config['thresholds']>;
};

/** Finds the nearest config above each file. `onError` may let a faulty one count as absent. */
export function configLookup(root: string, onError?: (error: UserError, file: string) => void): ConfigLookup {
  const byFolder = new Map<string, Config>();
  const none = defaultConfig(root);
  const at = (folder: string): Config =>
    cached(byFolder, folder, () => {
      const file = joinPath(folder, CONFIG_FILE);
      if (!existsSync(file)) return path.dirname(folder) === folder ? none : at(path.dirname(folder));
      try {
        return readConfig(file);
      } catch (error) {
        if (!onError || !(error instanceof UserError)) throw error;
        onError(error, file);
        return none;
      }
    });
  at(root);
  return (file) => at(path.dirname(file));
}

let validate: ValidateFunction<WrittenConfig> | undefined;

function readConfig(file: string): Config {
  const written = readJsonFile(file);
  // Before the keys, since a later version may have others.
  const { version = 1 } = asJson(written);
  if (version !== 1)
    throw new UserError(
      `${file}: the config is of version ${JSON.stringify(version)}, and this ORM Lens reads version 1.`,
    );
  validate ??= new Ajv({
    strict: false,
    allErrors: true,
    verbose: true,
    meta: false,
    validateSchema: false,
  }).compile<WrittenConfig>(schema);
  if (!validate(written)) throw new UserError(`${file}: ${explain(validate.errors ?? [])}`);
  const defaults = defaultConfig(path.dirname(file));
  const versions = Object.entries(written.versions ?? {}).map(
    ([orm, range]) => [orm, parseInt(String(range).replace(/^\D+/, ''))] as const,
  );
  return {
    ...defaults,
    ...written,
    versions: Object.fromEntries(versions),
    thresholds: { ...defaults.thresholds, ...written.thresholds },
  };
}

function explain(errors: ErrorObject[]): string {
  // A misspelt key is also a missing one, and the nearest name says more.
  const error = errors.find(({ keyword }) => keyword === 'additionalProperties') ?? errors[0];
  const { keyword, params = {}, instancePath = '', propertyName, parentSchema, data, message } = error ?? {};
  const place = instancePath.slice(1).replaceAll('/', '.');
  const within = place && ` in "${place}"`;
  const { additionalProperty, allowedValues = [] } = params as {
    additionalProperty?: string;
    allowedValues?: string[];
  };
  if (additionalProperty !== undefined) {
    const keys = Object.keys(asJson(parentSchema?.properties));
    return `unknown key ${JSON.stringify(additionalProperty)}${within}. ${didYouMean(additionalProperty, keys)}`;
  }
  if (propertyName !== undefined)
    return `unknown rule ${JSON.stringify(propertyName)}${within}. ${didYouMean(propertyName, allowedValues)}`;
  if (keyword === 'enum') {
    const advice =
      typeof data === 'string'
        ? didYouMean(allowedValues.find((value) => value.endsWith(`.${data}`)) ?? data, allowedValues)
        : `Use one of: ${allowedValues.join(', ')}.`;
    return `${JSON.stringify(data)} is no value for "${place}". ${advice}`;
  }
  if (keyword === 'pattern')
    return `${JSON.stringify(data)} is no value for "${place}". Write a version, such as "0.3".`;
  return `${place ? `"${place}"` : 'the config'} ${message?.replace(/^must be (?=[aio])/, '$&an ').replace(/^must be (?=[ns])/, '$&a ')}.`;
}
