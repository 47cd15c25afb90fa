import path from 'node:path';
import minVersion from 'semver/ranges/min-version';
import validRange from 'semver/ranges/valid';
import intersects from 'semver/ranges/intersects';
import { cached } from './cached';
import { asJson, type Files, type Json } from './files';
import { foldersUpFrom, isWithin, joinPath } from './paths';

export interface Package {
  folder: string;
  name?: string;
  manifest: Json;
  /** Version ranges by name, of every kind of dependency. */
  dependencies: ReadonlyMap<string, string>;
}

// Later ones win: a library's peer range is wider than the version that it is built with.
const DEPENDENCY_FIELDS = ['optionalDependencies', 'peerDependencies', 'devDependencies', 'dependencies'];

/** The packages of a project. A folder with no package.json above it counts as the root's. */
export class Packages {
  readonly all: Package[];
  readonly #nearest = new Map<string, Package>();
  readonly #byName = new Map<string, Package[]>();
  readonly #reach = new Map<Package, Set<Package>>();

  constructor(
    private readonly root: string,
    manifests: string[],
    private readonly files: Files,
  ) {
    this.all = [...new Set([root, ...manifests.map((file) => path.dirname(file))].map((at) => this.#at(at)))];
    for (const found of this.all) if (found.name) cached(this.#byName, found.name, () => []).push(found);
  }

  of(file: string): Package {
    return this.#at(path.dirname(file));
  }

  /** The project's own package of that name; of several, the one nearest to `from`. */
  named(name: string, from: string): Package | undefined {
    const candidates = this.#byName.get(name) ?? [];
    if (candidates.length < 2) return candidates[0];
    for (const folder of foldersUpFrom(from)) {
      const near = candidates.find((candidate) => isWithin(folder, candidate.folder));
      if (near) return near;
    }
    return undefined;
  }

  /** A package, then those around it, from which it may use hoisted dependencies. */
  enclosing(inner: Package): Package[] {
    if (inner.folder === this.root || !isWithin(this.root, inner.folder)) return [inner];
    return [inner, ...this.enclosing(this.of(inner.folder))];
  }

  /** A package and the project's packages that it depends on, nearest first. */
  reachOf(start: Package): ReadonlySet<Package> {
    return cached(this.#reach, start, () => {
      const reach = new Set([start]);
      for (const { dependencies, folder } of reach) {
        for (const name of dependencies.keys()) {
          const dependency = this.named(name, folder);
          if (dependency) reach.add(dependency);
        }
      }
      return reach;
    });
  }

  /** The major version of the first dependency, or package, that `matches`, where its range allows only one. */
  majorOf(inner: Package, matches: (name: string) => boolean): number | undefined {
    for (const owner of this.enclosing(inner)) {
      const own: [string, string] = [owner.name ?? '', String(owner.manifest.version)];
      for (const [name, range] of [...owner.dependencies, own]) {
        const major = matches(name) ? this.#major(owner, name, range) : undefined;
        if (major !== undefined) return major;
      }
    }
    return undefined;
  }

  #major(owner: Package, name: string, written: string): number | undefined {
    const range = written.startsWith('catalog:')
      ? this.#catalogRange(name)
      : written.startsWith('workspace:')
        ? this.named(name, owner.folder)?.manifest.version
        : written.replace(/^npm:.+@/, '');
    if (typeof range !== 'string' || !validRange(range)) return undefined;
    const major = minVersion(range)?.major;
    return major === undefined || intersects(range, `>=${major + 1}.0.0`) ? undefined : major;
  }

  /** pnpm's catalogs: the range, where every catalog that lists the name agrees. */
  #catalogRange(name: string): string | undefined {
    const text = this.files.text(joinPath(this.root, 'pnpm-workspace.yaml'))?.text ?? '';
    const entries = [...text.matchAll(/^\s+['"]?([@\w./-]+)['"]?:[ \t]+['"]?([^'"#\r\n]+)/gm)];
    const ranges = new Set(entries.filter((entry) => entry[1] === name).map((entry) => entry[2]?.trim()));
    return ranges.size === 1 ? [...ranges][0] : undefined;
  }

  #at(folder: string): Package {
    return cached(this.#nearest, folder, () => {
      const manifest = this.files.json(joinPath(folder, 'package.json'));
      // A package.json that only sets "type" marks a folder, not a package.
      const isPackage = manifest && ['name', ...DEPENDENCY_FIELDS].some((field) => field in manifest);
      const parent = path.dirname(folder);
      return isPackage || folder === this.root || parent === folder
        ? toPackage(folder, manifest ?? {})
        : this.#at(parent);
    });
  }
}

function toPackage(folder: string, manifest: Json): Package {
  const dependencies = new Map<string, string>();
  for (const field of DEPENDENCY_FIELDS) {
    for (const [name, range] of Object.entries(asJson(manifest[field])))
      dependencies.set(name, String(range));
  }
  return {
    folder,
    name: typeof manifest.name === 'string' ? manifest.name : undefined,
    manifest,
    dependencies,
  };
}

/** Splits `@scope/name/sub/path` into the package's name and the rest. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return [parts.slice(0, length).join('/'), parts.slice(length).join('/')];
}
