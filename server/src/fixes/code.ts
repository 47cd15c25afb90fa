import ts from 'typescript';
import type { Entity } from '../model/entity';
import type { Call, Code } from '../orms/spelling';
import type { Patch } from './patch';
import { isIdentifierName } from './text/nodes';
import { asKey, braced, commonest, quoted } from './text/style';

/** Writes values for one place: the mapping of `host`, in `file`. */
export class CodeWriter {
  constructor(
    private readonly patch: Patch,
    private readonly file: string,
    private readonly host: Entity,
  ) {}

  value(code: Code): string {
    const [{ style }, names] = [this.patch.draft(this.file), this.patch.names(this.file)];
    if (typeof code === 'boolean') return String(code);
    if (typeof code === 'string') return quoted(code, style);
    if (Array.isArray(code)) return `[${this.#list(code)}]`;
    if ('global' in code) return code.global;
    if ('target' in code) return (code.direct ? '' : '() => ') + names.ofEntity(code.target);
    if ('inverse' in code) return this.#inverse(code.inverse, code.of);
    if ('library' in code)
      return names.ofLibrary(code.library, this.host.setting) + (code.member ? `.${code.member}` : '');
    const entries = Object.entries(code.object).flatMap(([key, value]) =>
      value === undefined ? [] : `${asKey(key, style)}: ${this.value(value)}`,
    );
    return braced(entries, style);
  }

  call({ name, args }: Call): string {
    return `${name}(${this.#list(args)})`;
  }

  decorator({ name, args }: Call): string {
    return `@${this.call({ name: this.value({ library: name }), args })}`;
  }

  #list(items: Code[]): string {
    return items.map((item) => this.value(item)).join(', ');
  }

  #inverse(path: string, of: Entity): string {
    const { style } = this.patch.draft(this.file);
    const isQuoted = this.host.relations.flatMap(({ inverse }) =>
      inverse
        ? /['"`]/.test(this.patch.program.files.text(inverse.span.file)?.text[inverse.span.start - 1] ?? '')
        : [],
    );
    if (commonest(isQuoted) || !path.split('.').every(isIdentifierName)) return quoted(path, style);
    const name = instanceNameOf(of);
    const parameter = isIdentifierName(name) && !isReserved(name) ? name : 'other';
    return `${style.parenthesizesParameter ? `(${parameter})` : parameter} => ${parameter}.${path}`;
  }
}

/** `apiKey` for `APIKeyEntity`. */
export function instanceNameOf({ name }: Entity): string {
  return name
    .replace(/(?<=.)(?:Entity|Model|Schema)$/, '')
    .replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (capitals) => capitals.toLowerCase());
}

function isReserved(name: string): boolean {
  const kind = ts.identifierToKeywordKind(ts.factory.createIdentifier(name));
  const isKeyword = kind !== undefined && kind <= ts.SyntaxKind.LastFutureReservedWord;
  return isKeyword || /^(?:await|eval|arguments)$/.test(name);
}
