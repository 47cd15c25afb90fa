import { randomUUID } from 'node:crypto';
import { Uri, type Webview } from 'vscode';

/** The page holds none of the user's text: the script builds it from messages, as text nodes. */
export function pageFor(webview: Webview, dist: Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(dist, name)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <link rel="stylesheet" href="${asset('diagram.css')}" />
    <title>Entity diagram</title>
  </head>
  <body>
    <script nonce="${nonce}" src="${asset('diagram.js')}"></script>
  </body>
</html>`;
}
