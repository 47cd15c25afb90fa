/* eslint-disable */
import type { OutputOptions } from '../deliver';

export async function lsp(): Promise<number> {
  throw new Error('Not written yet');
}
