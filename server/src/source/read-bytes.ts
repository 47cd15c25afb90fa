import { closeSync, constants, openSync, readSync } from 'node:fs';

export const MAX_FILE_BYTES = 8 * 1024 * 1024;

// One buffer serves every read, which spares a stat and an allocation per file.
let buffer: Buffer | undefined;

/** A file's bytes, valid until the next call. Of a file past the limit, one byte more than it allows. */
export function readBytes(file: string): Buffer {
  buffer ??= Buffer.allocUnsafeSlow(MAX_FILE_BYTES + 1);
  // A named pipe must not make it wait.
  const descriptor = openSync(file, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < buffer.length; length += count) {
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
    }
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
