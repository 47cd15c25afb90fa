import path from 'node:path';
import { exportHintsOf } from '../../facts/export-hints';
import type { SourceText } from '../../source/source-text';
import { candidacyOf } from './candidates';

/** By which names a file is tied to others, told from its text. A module as a whole goes by `/` and its last name. */
export interface Links {
  /** An abstract class counts too, since its methods call those of its subclasses. */
  imports: string[];
  exports: string[];
  /** The names after `extends` and `implements`, and the modules that those are imported from. */
  bases: string[];
  baseModules: Partial<Record<string, string>>;
  /** It may wait for a call's result. */
  waits: boolean;
}

const IMPORT = /\b(?:import|export)\s+(?:type\s+)?([^'";=()]*?)\s*from\s*['"]([^'"\n]+)/g;
const NAMED = /[{,]\s*(?:type\s+)?([^\s,{}]+)(?:\s+as\s+([^\s,{}]+))?/g;
const HERITAGE = /\b(abstract\s+)?(?:class|interface)\s+([^\s<{]+)([^{;]*)/g;
const BASE = /(?:\bextends|\bimplements|,)\s+([\w$\u0080-\uffff]+)/g;
const WAITS = /\b(?:await|async|Promise)\b|\.then\(|Resolver\b/;

export function linksOf(file: string, text: string): Links {
  const links: Links = {
    imports: [],
    exports: [...exportHintsOf(text).names, moduleName(file)],
    bases: [],
    baseModules: {},
    waits: WAITS.test(text),
  };
  const written = new Set<string>();
  for (const [, isAbstract, name = '', rest = ''] of text.matchAll(HERITAGE)) {
    if (isAbstract) links.imports.push(name);
    for (const [, base = ''] of rest.matchAll(BASE)) written.add(base);
  }
  for (const [, clause = '', module = ''] of text.matchAll(IMPORT)) {
    if (!clause.startsWith('{') || clause.includes('default'))
      links.imports.push(moduleName(module.startsWith('.') ? path.posix.join(file, '..', module) : module));
    for (const [, name = '', local = name] of clause.matchAll(NAMED)) {
      links.imports.push(name);
      if (!written.delete(local)) continue;
      links.bases.push(name);
      links.baseModules[name] = module;
    }
  }
  links.bases.push(...written);
  return links;
}

function moduleName(module: string): string {
  const bare = module.replace(/\.[cm]?[jt]sx?$/, '').replace(/\/index$|\/$/, '');
  return `/${bare.slice(bare.lastIndexOf('/') + 1)}`;
}

/** Whether a file that is parsed for its facts is likely to be read for its query code too. */
export function mayBeRead(source: SourceText): boolean {
  return WAITS.test(source.text) || candidacyOf(source) !== undefined;
}
