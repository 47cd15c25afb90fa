/* eslint-disable */
import type { OutputOptions } from '../deliver';

export async function report(folders: string[], options: OutputOptions): Promise<number> {
  throw new Error('Not written yet');
}
