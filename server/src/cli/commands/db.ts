/* eslint-disable */
import type { OutputOptions } from '../deliver';

export async function db(paths: string[], options: OutputOptions & { url?: string }): Promise<number> {
  throw new Error('Not written yet');
}
