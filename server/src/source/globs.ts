import picomatch from 'picomatch';
import { relativePath } from './paths';

const matchers = new WeakMap<string[], (relative: string) => boolean>();

/** Whether a file matches a glob, or lies in a folder that does. A glob without `/` matches at any depth. */
export function matchesGlobs(globs: string[], folder: string, file: string): boolean {
  if (globs.length === 0) return false;
  const matches = matchers.get(globs) ?? compile(globs);
  matchers.set(globs, matches);
  return matches(relativePath(folder, file));
}

function compile(globs: string[]): (relative: string) => boolean {
  const widen = (written: string): string[] => {
    const glob = written.replaceAll('\\', '/').replace(/\/$/, '');
    const anchored = glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`;
    return [anchored, `${anchored}/**`];
  };
  const excluded = globs.filter((glob) => glob.startsWith('!')).flatMap((glob) => widen(glob.slice(1)));
  return picomatch(globs.filter((glob) => !glob.startsWith('!')).flatMap(widen), {
    dot: true,
    ignore: excluded,
  });
}
