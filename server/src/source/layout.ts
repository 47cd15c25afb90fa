import type { Files } from './files';
import { belongsToProject, listProject } from './listing';
import { Modules } from './modules';
import { Packages } from './packages';
import { isWithin } from './paths';
import { Tsconfigs } from './tsconfig';

/** Which files a project has and how they find each other. Edits to source text leave it as it is. */
export interface Layout {
  root: string;
  sources: ReadonlySet<string>;
  packages: Packages;
  tsconfigs: Tsconfigs;
  modules: Modules;
}

export function readLayout(root: string, files: Files, named: string[]): Layout {
  const { sources, manifests } = listProject(root, files);
  for (const path of named) {
    if (files.isFile(path)) sources.add(path);
    else if (![...sources].some((file) => isWithin(path, file)))
      for (const file of listProject(path, files).sources) sources.add(file);
  }
  for (const file of files.unsavedFiles())
    if (!sources.has(file) && belongsToProject(root, file, files)) sources.add(file);
  const packages = new Packages(root, manifests, files);
  const tsconfigs = new Tsconfigs(files, packages);
  return { root, sources, packages, tsconfigs, modules: new Modules(files, packages, tsconfigs) };
}
