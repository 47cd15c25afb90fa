import path from 'node:path';
import type { Setting } from '../model/entity';
import { cached } from './cached';
import { asJson, type Files, type Json } from './files';
import { splitSpecifier, type Packages } from './packages';
import { foldersUpFrom, joinPath, normalizePath } from './paths';

export interface Tsconfig {
  file?: string;
  compiler: Setting['compiler'];
  baseUrl?: string;
  /** With absolute substitutions. */
  paths?: Record<string, string[]>;
  outDir?: string;
  rootDir?: string;
}

interface Merged {
  options: Json;
  /** The folder of the file that set `paths`. */
  pathsFolder?: string;
  /** False where a base could not be found, which may set anything. */
  complete: boolean;
}

const NAMES = ['tsconfig.json', 'tsconfig.base.json'];
const PATH_OPTIONS = ['baseUrl', 'outDir', 'rootDir'];
const TARGET_WITHOUT_FIELDS = /^es(?:3|5|6|201\d|202[01])$/;

/** The nearest tsconfig.json of each folder. Bases may be unbuilt workspace packages, which tsc cannot find. */
export class Tsconfigs {
  readonly #byFolder = new Map<string, Tsconfig>();

  constructor(
    private readonly files: Files,
    private readonly packages: Packages,
  ) {}

  at(folder: string): Tsconfig {
    return cached(this.#byFolder, folder, () => {
      const file = NAMES.map((name) => joinPath(folder, name)).find((name) => this.files.isFile(name));
      if (file) return this.#interpret(this.#merge(this.#forSources(file), folder, []), file);
      return path.dirname(folder) === folder ? { compiler: {} } : this.at(path.dirname(folder));
    });
  }

  /** A tsconfig.json that only lists references leaves the options to its sibling for the main sources. */
  #forSources(file: string): string {
    const { files, include, references } = this.files.json(file) ?? {};
    if (!Array.isArray(files) || files.length + strings(include).length > 0 || !Array.isArray(references))
      return file;
    const siblings = references.map((reference) => resolveFrom(file, String(asJson(reference).path)));
    const isMain = (sibling: string): boolean => /\.(?:app|lib|build|server)\.json$/.test(sibling);
    return (
      siblings.find((sibling) => path.dirname(sibling) === path.dirname(file) && isMain(sibling)) ?? file
    );
  }

  #merge(file: string | undefined, configDir: string, chain: string[]): Merged {
    const json = file === undefined || chain.includes(file) ? undefined : this.files.json(file);
    if (file === undefined || !json) return { options: {}, complete: false };
    const merged: Merged = { options: {}, complete: true };
    for (const name of strings(json.extends)) {
      const base = this.#merge(this.#findBase(name, file), configDir, [...chain, file]);
      Object.assign(merged.options, base.options);
      merged.pathsFolder = base.pathsFolder ?? merged.pathsFolder;
      merged.complete &&= base.complete;
    }
    for (const [name, value] of Object.entries(asJson(json.compilerOptions))) {
      const isPath = PATH_OPTIONS.includes(name) && typeof value === 'string';
      merged.options[name] = isPath ? resolveFrom(file, value.replace('${configDir}', configDir)) : value;
      if (name === 'paths') merged.pathsFolder = path.dirname(file);
    }
    return merged;
  }

  #findBase(name: string, from: string): string | undefined {
    const [packageName, subpath] = splitSpecifier(name);
    const own = this.packages.named(packageName, from);
    const exported = own && asJson(own.manifest.exports)[subpath ? `./${subpath}` : '.'];
    const places =
      name.startsWith('.') || path.isAbsolute(name)
        ? [resolveFrom(from, name)]
        : own
          ? [path.join(own.folder, typeof exported === 'string' ? exported : subpath)]
          : [...foldersUpFrom(path.dirname(from))].map((folder) => path.join(folder, 'node_modules', name));
    return places
      .flatMap((place) =>
        [place, `${place}.json`, `${place}/tsconfig.json`].map((file) => normalizePath(file)),
      )
      .find((file) => this.files.isFile(file));
  }

  #interpret({ options, pathsFolder, complete }: Merged, file: string): Tsconfig {
    const flag = (name: string): boolean | undefined =>
      typeof options[name] === 'boolean' ? options[name] : undefined;
    const text = (name: string): string | undefined =>
      typeof options[name] === 'string' ? options[name] : undefined;
    const otherwise = (value: boolean | undefined): boolean | undefined => (complete ? value : undefined);
    // TypeScript 6 turned `strict` on and raised the default target.
    const major = this.packages.majorOf(this.packages.of(file), (name) => name === 'typescript');
    const modernDefaults = major === undefined ? undefined : major >= 6;
    const target = text('target')?.toLowerCase();
    const nodeModule = /^node/i.test(text('module') ?? '');
    const modernTarget = target
      ? !TARGET_WITHOUT_FIELDS.test(target)
      : otherwise(nodeModule || modernDefaults);
    const pathsBase = text('baseUrl') ?? pathsFolder ?? '';
    const absolute = (to: string): string =>
      normalizePath(path.resolve(pathsBase, to.replace('${configDir}', path.dirname(file))));
    const paths = Object.entries(asJson(options.paths)).map(
      ([from, to]) => [from, strings(to).map(absolute)] as const,
    );
    return {
      file,
      compiler: {
        strictNullChecks: flag('strictNullChecks') ?? flag('strict') ?? otherwise(modernDefaults),
        useDefineForClassFields: flag('useDefineForClassFields') ?? otherwise(modernTarget),
        emitDecoratorMetadata: flag('emitDecoratorMetadata') ?? otherwise(false),
        experimentalDecorators: flag('experimentalDecorators') ?? otherwise(false),
      },
      baseUrl: text('baseUrl'),
      paths: paths.length > 0 ? Object.fromEntries(paths) : undefined,
      outDir: text('outDir'),
      rootDir: text('rootDir'),
    };
  }
}

function resolveFrom(file: string, relative: string): string {
  return normalizePath(path.resolve(path.dirname(file), relative.replaceAll('\\', '/')));
}

function strings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}
