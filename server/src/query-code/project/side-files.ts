import type { Program } from '../../facts/program';
import { joinPath, relativePath } from '../../source/paths';

/** Files that tell what the mappings do not: constraints made by hand, and changes to the ORM itself. */
export type SideFiles = 'migrations' | 'patches';

const FOLDERS: Record<SideFiles, string[]> = {
  migrations: ['', 'src/', 'server/', 'db/', 'database/', 'src/db/', 'src/database/'].map(
    (parent) => `${parent}migrations`,
  ),
  patches: ['patches', '.yarn/patches'],
};

const EXTENSION = /\.(?:[cm]?js|sql|patch)$/;

/** Those that are no TypeScript sources are looked for only where tools put them, in each package. */
export function sideFilesOf({ layout, files }: Program, kind: SideFiles): string[] {
  const { root, sources, packages } = layout;
  const isMigration = (file: string): boolean =>
    /migration/i.test(file) && /migration/i.test(relativePath(root, file));
  const bases = new Set([root, ...Array.from(sources, (file) => packages.of(file).folder)]);
  const folders = [...bases].flatMap((base) => FOLDERS[kind].map((folder) => joinPath(base, folder)));
  const others = folders
    .filter((folder) => files.isFolder(folder))
    .flatMap((folder) => files.entries(folder).map(({ name }) => joinPath(folder, name)))
    .filter((file) => EXTENSION.test(file) && files.isFile(file));
  return kind === 'migrations' ? [...[...sources].filter(isMigration), ...others] : others;
}
