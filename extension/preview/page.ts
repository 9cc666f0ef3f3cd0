import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** Nothing of the user's goes into this markup. Styles may be inline, which the toolkit needs; scripts may not. */
export function pageFor(webview: vscode.Webview, dist: vscode.Uri, bundle = 'webview', title = 'Cage Preview'): string {
  const nonce = randomBytes(16).toString('base64');
  const urlOf = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, file)).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource} 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${title}</title>
    <link rel="stylesheet" href="${urlOf(`${bundle}.css`)}" />
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <script nonce="${nonce}" src="${urlOf(`${bundle}.js`)}"></script>
  </body>
</html>`;
}
