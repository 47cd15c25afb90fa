import { startServer } from '../../lsp/server';

export function lsp(): void {
  startServer(process.stdin, process.stdout);
}
