/* eslint-disable */
import type { OutputOptions } from '../deliver';

export async function diagram(
  paths: string[],
  options: { output?: string; focus?: string },
): Promise<number> {
  throw new Error('Not written yet');
}
