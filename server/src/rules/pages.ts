import { readFileSync } from 'node:fs';
import path from 'node:path';

/** A rule's page. The pages ship beside dist/, where this code runs from. */
export function pagePath(rule: string): string {
  return path.join(__dirname, '..', 'docs', 'rules', `${rule}.md`);
}

export function readPage(rule: string): string {
  return readFileSync(pagePath(rule), 'utf8');
}
