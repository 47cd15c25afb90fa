import { isAscii, isUtf8 } from 'node:buffer';

export interface Encoding {
  /**
   * `latin1` stands for any legacy code page: it keeps every byte, and code is ASCII in all of them.
   * `mixed` is UTF-8 with stray bytes, each of which is kept as a lone surrogate.
   */
  charset: 'utf8' | 'utf16le' | 'utf16be' | 'latin1' | 'mixed';
  byteOrderMark: boolean;
}

const MARK = '\uFEFF';
const STRAY_BASE = 0xdc00;

// These two are for bytes that were read as latin1.
const UTF8_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}/;
const NOT_ASCII = new RegExp(`${UTF8_CHARACTER.source}|[\\x80-\\xff]`, 'g');

export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const charset = charsetOf(bytes);
  const text = textOf(bytes, charset);
  const byteOrderMark = text.startsWith(MARK);
  return { text: byteOrderMark ? text.slice(1) : text, encoding: { charset, byteOrderMark } };
}

/** The reverse of `decode`, byte for byte. */
export function encode(text: string, { charset, byteOrderMark }: Encoding): Buffer {
  const whole = byteOrderMark ? MARK + text : text;
  if (charset === 'utf16be') return Buffer.from(whole, 'utf16le').swap16();
  if (charset !== 'mixed') return Buffer.from(whole, charset);
  const parts = whole.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, at) => (at % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - STRAY_BASE))),
  );
}

function textOf(bytes: Buffer, charset: Encoding['charset']): string {
  if (charset === 'utf16be') return Buffer.from(bytes).swap16().toString('utf16le');
  if (charset === 'mixed') return bytes.toString('latin1').replace(NOT_ASCII, characterOf);
  // Most code is ASCII, which needs only a copy.
  return bytes.toString(charset === 'utf8' && isAscii(bytes) ? 'latin1' : charset);
}

function characterOf(bytes: string): string {
  return bytes.length > 1
    ? Buffer.from(bytes, 'latin1').toString()
    : String.fromCharCode(STRAY_BASE + bytes.charCodeAt(0));
}

function charsetOf(bytes: Buffer): Encoding['charset'] {
  const [first, second] = [bytes[0], bytes[1]];
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    // Without a mark, UTF-16 shows in the zero byte of a leading ASCII character.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf16le';
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf16be';
  }
  if (isUtf8(bytes)) return 'utf8';
  return UTF8_CHARACTER.test(bytes.toString('latin1')) ? 'mixed' : 'latin1';
}
