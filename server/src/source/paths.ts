import path from 'node:path';

/** The one spelling of a path inside ORM Lens: absolute, with `/`, and a drive letter in upper case. */
export function normalizePath(file: string): string {
  const absolute = path.resolve(file);
  if (path.sep === '/') return absolute;
  return absolute.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

export function relativePath(from: string, file: string): string {
  return path.relative(from, file).replaceAll(path.sep, '/');
}

export function joinPath(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function isWithin(folder: string, file: string): boolean {
  const next = file[folder.length];
  return (next === undefined || next === '/' || folder.endsWith('/')) && file.startsWith(folder);
}

/** The folder, then each one above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

export function isSourceFile(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);
}

const TEST_FILE =
  /(?:^|\/)(?:tests?|specs?|e2e|_+(?:tests?|testing)_*|__\w+__|fixtures?|mocks?)\/|[.-](?:test|spec|e2e|e2e-spec|fixtures?|mock)\.[cm]?[jt]sx?$/;

/** Takes a path relative to the project, since the project itself may lie in a folder called `test`. */
export function isTestFile(relative: string): boolean {
  return TEST_FILE.test(relative);
}
