import path from 'node:path';
import ts from 'typescript';
import { cached } from './cached';
import { asJson, type Files } from './files';
import { splitSpecifier, type Package, type Packages } from './packages';
import { normalizePath, relativePath } from './paths';
import type { Tsconfigs } from './tsconfig';

const OUTPUT_FOLDER = /^(?:dist|lib|build|out|esm|cjs)(?:\/(?:esm|cjs|types|es|mjs))?\//;

/** Resolves imports to the project's own TypeScript sources. Installed packages stay unresolved. */
export class Modules {
  readonly #resolved = new Map<string, string | undefined>();
  readonly #host: ts.ModuleResolutionHost;

  constructor(
    private readonly files: Files,
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
  ) {
    // Hiding node_modules makes the result the same whether or not anything is installed.
    const isOwn = (file: string): boolean => !file.includes('/node_modules');
    this.#host = {
      fileExists: (file) => isOwn(file) && files.isFile(file),
      directoryExists: (folder) => isOwn(folder) && files.isFolder(folder),
      readFile: (file) => files.text(file)?.text,
    };
  }

  resolve(specifier: string, from: string): string | undefined {
    if (specifier.startsWith('.')) {
      const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
      return this.#resolvePath(normalizePath(`${from}/../${specifier}`) + (isFolder ? '/' : ''));
    }
    const { file, baseUrl, paths } = this.tsconfigs.at(path.dirname(from));
    const owner = this.packages.of(from);
    const key = `${owner.folder}\0${file}\0${specifier}`;
    return cached(this.#resolved, key, () => {
      const aliased =
        baseUrl || paths ? this.#ask(specifier, from, { baseUrl, paths, pathsBasePath: '/' }) : undefined;
      return aliased ?? this.#resolveInPackage(specifier, owner);
    });
  }

  #resolvePath(absolute: string): string | undefined {
    return cached(this.#resolved, absolute, () => {
      // The usual case, which TypeScript would find too, at many times the cost.
      const usual = `${absolute}.ts`;
      const isUsual = !/\.[cm]?[jt]sx?$|\/node_modules/.test(absolute) && this.files.isFile(usual);
      return isUsual ? usual : this.#ask(absolute, absolute, {});
    });
  }

  #ask(specifier: string, from: string, options: ts.CompilerOptions): string | undefined {
    const all = { ...options, moduleResolution: ts.ModuleResolutionKind.Bundler, jsx: ts.JsxEmit.Preserve };
    const file = ts.resolveModuleName(specifier, from, all, this.#host).resolvedModule?.resolvedFileName;
    return file && /\.(?:[cm]?ts|tsx)$/.test(file) ? normalizePath(file) : undefined;
  }

  /** A workspace package or a `#` import, whose package.json may name output that was never built. */
  #resolveInPackage(specifier: string, owner: Package): string | undefined {
    if (specifier.startsWith('#')) return this.#sourceOf(owner, mapped(owner.manifest.imports, specifier));
    const [name, subpath] = splitSpecifier(specifier);
    const found = this.packages.named(name, owner.folder);
    if (!found) return undefined;
    const { exports, source, types, module, main } = found.manifest;
    const bySubpath = Object.keys(asJson(exports)).some((key) => key.startsWith('.'))
      ? exports
      : { '.': exports };
    const plain = subpath ? [subpath] : [...leaves([source, types, module, main]), 'index'];
    return this.#sourceOf(found, [...mapped(bySubpath, subpath ? `./${subpath}` : '.'), ...plain]);
  }

  #sourceOf({ folder }: Package, entries: string[]): string | undefined {
    const { outDir, rootDir } = this.tsconfigs.at(folder);
    const output = outDir && `${relativePath(folder, outDir)}/`;
    for (const entry of entries) {
      const built = path.posix.normalize(entry).replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '');
      const bare =
        output && built.startsWith(output) ? built.slice(output.length) : built.replace(OUTPUT_FOLDER, '');
      for (const candidate of [built, path.join(rootDir ?? 'src', bare), `src/${bare}`, bare]) {
        const file = this.#resolvePath(normalizePath(path.resolve(folder, candidate)));
        if (file && !/\.d\.[cm]?ts$/.test(file)) return file;
      }
    }
    return undefined;
  }
}

/** The files that an `exports` or `imports` map gives for a key, under any condition. */
function mapped(map: unknown, key: string): string[] {
  const entries = asJson(map);
  if (key in entries) return leaves(entries[key]);
  const longestFirst = Object.keys(entries).sort((a, b) => b.length - a.length);
  return longestFirst.flatMap((pattern) => {
    const [prefix = '', suffix] = pattern.split('*');
    if (suffix === undefined || !key.startsWith(prefix) || !key.endsWith(suffix)) return [];
    const match = key.slice(prefix.length, key.length - suffix.length);
    return leaves(entries[pattern]).map((file) => file.replaceAll('*', match));
  });
}

function leaves(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : [];
}
