/* eslint-disable */
import type { OutputOptions } from '../deliver';

export async function run(command: string[], options: OutputOptions): Promise<number> {
  throw new Error('Not written yet');
}
