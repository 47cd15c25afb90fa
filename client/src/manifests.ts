import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { parse } from 'jsonc-parser';

/** A package.json. It is the user's file, so any field may hold anything. */
export interface Manifest {
  folder: string;
  fields: Record<string, unknown>;
}

const ORM_MODULE = /^(?:(?:@[\w.-]+\/)?typeorm|@mikro-orm\/[\w-]+|mikro-orm|sequelize-typescript)(?:\/|$)/;
const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** A missing file has no fields, and a half-typed one has those that parse. */
export async function readManifest(folder: string): Promise<Manifest> {
  const text = await readFile(path.join(folder, 'package.json'), 'utf8').catch(() => '');
  return { folder, fields: asRecord(parse(text)) };
}

export function asRecord(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

export function dependsOnOrm({ fields }: Manifest): boolean {
  return DEPENDENCY_FIELDS.some((field) =>
    Object.keys(asRecord(fields[field])).some((name) => ORM_MODULE.test(name)),
  );
}

export function importsOrm(source: string): boolean {
  return [...source.matchAll(/\bfrom\s*['"]([^'"\n]+)['"]/g)].some(([, module = '']) =>
    ORM_MODULE.test(module),
  );
}
