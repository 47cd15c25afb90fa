import { readFileSync } from 'node:fs';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { UserError } from '../findings/user-error';
import { decode } from './encoding';
import { unreadable } from './files';
import { SourceText } from './source-text';

/** Reads one of ORM Lens's own JSON files, where a mistake must not pass. Comments are allowed. */
export function readJsonFile(file: string): unknown {
  let text: string;
  try {
    text = decode(readFileSync(file)).text;
  } catch (error) {
    throw new UserError(`${file}: ${unreadable(error)}.`);
  }
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (!errors[0]) return value ?? {};
  const { line, column } = new SourceText(file, text).positionAt(errors[0].offset);
  const problem = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new UserError(`${file}:${line}:${column}: not valid JSON (${problem}).`);
}
