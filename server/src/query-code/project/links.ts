import path from 'node:path';
import { exportHintsOf } from '../../facts/export-hints';
import { ormOfModule } from '../../orms/registry';

/** By which names a file is tied to others, told from its text. A module as a whole goes by `/` and its last name. */
export interface Links {
  /** Each name with its module. An abstract class counts too, since its methods call those of its subclasses. */
  imports: [name: string, module: string | undefined][];
  /** The names after `extends` and `implements`, each with its module. */
  bases: [name: string, module: string | undefined][];
  importsOrm: boolean;
}

const IMPORT =
  /\b(?:import|export)\s+(?:type\s+)?((?:[^\s,{}*'";]+(?:\s*,\s*)?)?(?:\{[^{}]*\}|\*(?:\s*as\s+\S+)?)?)\s*from\s*['"]([^'"\n]+)/g;
const IMPORT_TYPE = /\bimport\(['"]([^'"\n]+)['"]\)\.(\p{Lu}[\p{ID_Continue}$]*)/gu;
const NAMED = /[{,]\s*(?:type\s+)?([^\s,{}]+)(?:\s+as\s+([^\s,{}]+))?/g;
const HERITAGE = /\b(abstract\s+)?(?:class|interface)\s+([^\s<{]+)([^{;]{0,400})/g;
const BASE = /(?:\bextends|\bimplements|,)\s+([\w$\u0080-\uffff]+)/g;

export function linksOf(file: string, text: string): Links {
  const links: Links = {
    imports: [],
    bases: [],
    importsOrm: false,
  };
  const written = new Map<string, Links['bases'][number]>();
  for (const [, isAbstract, name = '', rest = ''] of text.matchAll(HERITAGE)) {
    if (isAbstract) links.imports.push([name, undefined]);
    for (const [, base = ''] of withoutTypeArguments(rest).matchAll(BASE))
      written.set(base, [base, undefined]);
  }
  for (const [, clause = '', module = ''] of text.matchAll(IMPORT)) {
    if (ormOfModule(module)) links.importsOrm = true;
    if (!clause.startsWith('{') || clause.includes('default')) {
      const whole = module.startsWith('.') ? path.posix.join(file, '..', module) : module;
      links.imports.push([moduleName(whole), module]);
    }
    for (const [, name = '', local = name] of clause.matchAll(NAMED)) {
      links.imports.push([name, module]);
      if (written.has(local)) written.set(local, [name, module]);
    }
  }
  if (text.includes('import('))
    for (const [, module, name = ''] of text.matchAll(IMPORT_TYPE)) links.imports.push([name, module]);
  links.bases.push(...written.values());
  return links;
}

export function exportsOf(file: string, text: string): string[] {
  return [...exportHintsOf(text).names, moduleName(file)];
}

function withoutTypeArguments(text: string): string {
  const shorter = text.replace(/<[^<>]*>/g, '');
  return shorter === text ? text : withoutTypeArguments(shorter);
}

function moduleName(module: string): string {
  const bare = module.replace(/\.[cm]?[jt]sx?$/, '').replace(/\/index$|\/$/, '');
  return `/${bare.slice(bare.lastIndexOf('/') + 1)}`;
}
