import path from 'node:path';
import type { Layout } from '../../source/layout';
import { relativePath } from '../../source/paths';

const EXTENSION = /\.([cm]?)[jt]sx?$/;

export function isEsModule(file: string, { packages }: Layout): boolean {
  return file.endsWith('.mts') || (!file.endsWith('.cts') && packages.of(file).manifest.type === 'module');
}

/**
 * How `from` would import `file` of its own package, judged by the `present` specifiers: through a
 * path alias if it reaches other folders so, and with the extension that it writes.
 */
export function specifierFor(file: string, from: string, present: string[], layout: Layout): string {
  const resolve = (specifier: string): string | undefined => layout.modules.resolve(specifier, from);
  const own = present.filter((specifier) => {
    const found = resolve(specifier);
    return found !== undefined && layout.packages.of(found) === layout.packages.of(from);
  });
  const bare = file.replace(EXTENSION, '');
  const suffix = suffixFor(file, own, isEsModule(from, layout));
  const relative = relativePath(path.dirname(from), bare).replace(/^(?!\.\.\/)/, './') + suffix;
  const aliased = own.filter((specifier) => !specifier.startsWith('.'));
  const isLikeIt = (specifier: string): boolean =>
    specifier.startsWith(relative.startsWith('./') ? './' : '../');
  if (aliased.length === 0 || own.some(isLikeIt)) return relative;
  // An alias stands for some folder, so try each of those in use with each tail of the path.
  const parts = bare.split('/');
  const tails = parts.map((_, at) => parts.slice(at).join('/')).reverse();
  const heads = aliased.flatMap((specifier) =>
    specifier.split('/').map((_, at, all) =>
      all
        .slice(0, at)
        .map((part) => `${part}/`)
        .join(''),
    ),
  );
  const candidates = [...new Set(heads)]
    .sort((a, b) => b.length - a.length)
    .flatMap((head) => tails.map((tail) => head + tail + suffix));
  return (
    candidates.find((candidate) => !candidate.startsWith('/') && resolve(candidate) === file) ?? relative
  );
}

function suffixFor(file: string, own: string[], isModule: boolean): string {
  const [extension = '', format = ''] = EXTENSION.exec(file) ?? [];
  if (own.some((specifier) => /\.[cm]?tsx?$/.test(specifier))) return extension;
  const writesSuffix = own.length > 0 ? own.some((specifier) => EXTENSION.test(specifier)) : isModule;
  // Nothing finds an .mts or .cts file without its extension.
  return writesSuffix || format ? `.${format}js` : '';
}
