import type { Patch } from '../patch';
import { betterSqlite3Patches } from './better-sqlite3';
import { mysql2Patches } from './mysql2';
import type { Observer } from './observer';
import { pgPatches } from './pg';

export function driverPatches(observer: Observer): Patch[] {
  return [...pgPatches(observer), ...mysql2Patches(observer), ...betterSqlite3Patches(observer)];
}
