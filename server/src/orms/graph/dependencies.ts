import type { Database } from '../../model/entity';
import type { Files } from '../../source/files';
import type { Package } from '../../source/packages';

// What the dependencies of a package, and of those around it, tell. The nearest package comes first.

const DRIVERS: [RegExp, Database][] = [
  [/^(?:pg|@mikro-orm\/postgresql)$/, 'postgres'],
  [/^(?:mysql2?|mariadb|@mikro-orm\/(?:mysql|mariadb))$/, 'mysql'],
  [/^(?:sqlite3|better-sqlite3|sql\.js|@mikro-orm\/(?:sqlite|better-sqlite|libsql))$/, 'sqlite'],
  [/^(?:mssql|tedious|@mikro-orm\/mssql)$/, 'mssql'],
  [/^(?:oracledb|@mikro-orm\/oracledb)$/, 'oracle'],
  [/^(?:mongodb|@mikro-orm\/mongodb)$/, 'mongodb'],
];

const OTHER_COMPILERS = [
  '@swc/core',
  '@swc-node/register',
  '@rspack/core',
  'next',
  'babel-plugin-transform-typescript-metadata',
  '@types/bun',
  'bun-types',
];

/** The one database that the nearest package with a driver depends on. */
export function databaseOf(packages: Package[]): Database | undefined {
  for (const { manifest, dependencies } of packages) {
    // A second driver for tests does not make the application's database unknown.
    for (const names of [Object.keys(manifest.dependencies ?? {}), [...dependencies.keys()]]) {
      const found = DRIVERS.filter(([driver]) => names.some((name) => driver.test(name)));
      if (found.length > 0) return found.length === 1 ? found[0]?.[1] : undefined;
    }
  }
  return undefined;
}

/** Other compilers reflect unions differently from tsc, and have their own default for class fields. */
export function usesOtherCompiler(packages: Package[], files: Files): boolean {
  return OTHER_COMPILERS.some(
    (name) => dependsOn(packages, name) && (name !== '@swc/core' || usesSwc(packages, files)),
  );
}

/** Nest's template installs swc, but builds with tsc until it is told otherwise. */
function usesSwc(packages: Package[], files: Files): boolean {
  return (
    !dependsOn(packages, '@nestjs/cli') ||
    packages.some(
      ({ folder, manifest }) =>
        files.isFile(`${folder}/.swcrc`) ||
        /\bswc\b/.test(`${JSON.stringify(manifest.scripts)} ${files.text(`${folder}/nest-cli.json`)?.text}`),
    )
  );
}

export function dependsOn(packages: Package[], name: string): boolean {
  return packages.some(({ dependencies }) => dependencies.has(name));
}
