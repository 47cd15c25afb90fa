import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { defaultConfig } from '../../server/src/config/config';
import { Workspace } from '../../server/src/engine/workspace';
import { normalizePath } from '../../server/src/source/paths';

export const DEPENDENCIES = {
  typeorm: { typeorm: '1.1.4', pg: '8' },
  'typeorm-0.3': { typeorm: '0.3.31', pg: '8' },
  'mikro-orm': { '@mikro-orm/core': '6.6.16', '@mikro-orm/postgresql': '6.6.16' },
  'mikro-orm-7': { '@mikro-orm/core': '7.2.5', '@mikro-orm/postgresql': '7.2.5' },
  sequelize: { sequelize: '6.37.8', 'sequelize-typescript': '2.1.6', pg: '8' },
};

export const COMPILER_OPTIONS = {
  target: 'es2022',
  strict: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
};

/** Writes a scratch project, removed when the test ends. Files may replace package.json and tsconfig.json. */
export function project(files, { orm = 'typeorm', compilerOptions = {}, config = {} } = {}) {
  const root = normalizePath(realpathSync(mkdtempSync(path.join(tmpdir(), 'ormlens-'))));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const at = (relative) => `${root}/${relative}`;
  const write = (relative, content) => {
    mkdirSync(path.dirname(at(relative)), { recursive: true });
    const isData = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(at(relative), isData ? content : JSON.stringify(content));
  };
  const all = {
    'package.json': { name: 'app', dependencies: DEPENDENCIES[orm] },
    'tsconfig.json': { compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions } },
    ...files,
  };
  for (const [relative, content] of Object.entries(all)) write(relative, content);
  const settings = { ...defaultConfig(root), ...config };
  return { root, workspace: new Workspace(root, () => settings), path: at, write };
}
