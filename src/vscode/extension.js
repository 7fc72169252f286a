// Starts the npm package's `warpc --lsp` on VS Code's own Node.js.
import { workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

/** @import { ExtensionContext } from 'vscode' */

/** @param {ExtensionContext} context */
function createClient(context) {
  /** @type {string[]} */
  const flags = workspace.getConfiguration('warpc').get('options', []);
  const server = {
    command: process.execPath,
    args: [context.asAbsolutePath('server/cli.js'), '--lsp', ...flags],
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
  };
  return new LanguageClient('warpc', server, { documentSelector: [{ language: 'warp' }] });
}

/** @param {ExtensionContext} context */
export async function activate(context) {
  let client = createClient(context);
  const restart = workspace.onDidChangeConfiguration(async (change) => {
    if (!change.affectsConfiguration('warpc')) return;
    const previous = client;
    client = createClient(context);
    if (previous.isRunning()) await previous.stop();
    await client.start();
  });
  context.subscriptions.push(restart, { dispose: () => client.dispose() });
  await client.start();
}
