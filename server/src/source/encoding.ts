import { isAscii, isUtf8 } from 'node:buffer';

export interface Encoding {
  /** `latin1` stands for any legacy code page: it keeps every byte, and code is ASCII in all of them. */
  charset: 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
  byteOrderMark: boolean;
}

const MARK = '\uFEFF';

export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const charset = charsetOf(bytes);
  const text = textOf(bytes, charset);
  const mark = charset === 'latin1' ? '\xEF\xBB\xBF' : MARK;
  const byteOrderMark = text.startsWith(mark);
  return { text: byteOrderMark ? text.slice(mark.length) : text, encoding: { charset, byteOrderMark } };
}

/** The reverse of `decode`, byte for byte. */
export function encode(text: string, { charset, byteOrderMark }: Encoding): Buffer {
  const mark = charset === 'latin1' ? '\xEF\xBB\xBF' : MARK;
  const whole = byteOrderMark ? mark + text : text;
  return charset === 'utf16be' ? Buffer.from(whole, 'utf16le').swap16() : Buffer.from(whole, charset);
}

function textOf(bytes: Buffer, charset: Encoding['charset']): string {
  if (charset === 'utf16be') return Buffer.from(bytes).swap16().toString('utf16le');
  // Most code is ASCII, which needs only a copy.
  return bytes.toString(charset === 'utf8' && isAscii(bytes) ? 'latin1' : charset);
}

function charsetOf(bytes: Buffer): Encoding['charset'] {
  const [first, second] = [bytes[0], bytes[1]];
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    // Without a mark, UTF-16 shows in the zero byte of a leading ASCII character.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf16le';
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf16be';
  }
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}
