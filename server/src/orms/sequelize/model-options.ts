import { asString, constant } from '../../facts/values';
import { findApplied } from '../reading/entity-base';
import type { MappedClass } from '../reading/mapped-class';
import { Options } from '../reading/options';
import type { Reader } from '../reading/reader';
import { TIMESTAMP_DECORATORS } from './columns';

/** A model's options. `flag` and `text` fall back on the connection's `define`. */
export interface ModelOptions {
  written: Options;
  flag: (name: string, otherwise: boolean) => boolean | undefined;
  text: (name: string) => string | undefined;
  underscored: boolean | undefined;
}

export function readModelOptions(chain: MappedClass[], { conventions }: Reader): ModelOptions {
  const written = writtenOptions(chain);
  const { modelDefaults } = conventions;
  const flag: ModelOptions['flag'] = (name, otherwise) =>
    written.flag(name, modelDefaults && Boolean(modelDefaults[name] ?? otherwise));
  const text: ModelOptions['text'] = (name) => {
    const byDefault = modelDefaults?.[name];
    if (written.has(name)) return asString(written.get(name))?.value;
    return typeof byDefault === 'string' ? byDefault : undefined;
  };
  return { written, flag, text, underscored: flag('underscored', false) };
}

/** A model inherits the options of its bases, and timestamp decorators set some. */
function writtenOptions(chain: MappedClass[]): Options {
  const options = new Options();
  for (const mapped of chain.toReversed()) {
    for (const property of mapped.properties) {
      for (const [decorator, option] of Object.entries(TIMESTAMP_DECORATORS)) {
        const span = findApplied(property, decorator)?.span;
        if (!span) continue;
        options.set(option, constant(property.facts.name, span));
        for (const implied of option === 'deletedAt' ? ['timestamps', 'paranoid'] : ['timestamps'])
          options.set(implied, constant(true, span));
      }
    }
    options.merge(findApplied(mapped, 'Table')?.args[0]);
  }
  return options;
}
