import { homedir } from 'node:os';
import { workspace, type ExtensionContext } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

/** Trees, and whatever else a board is made from: headers, wiring and project files, and flash configurations. */
const FILES = '**/*.{dts,dtsi,dtso,h,yaml,yml,conf,common,cfg}';

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const [command = 'bringup', ...args] = workspace.getConfiguration('bringup').get<string[]>('command') ?? [];
  // Windows needs a shell for npm's bringup.cmd, and looks in the working folder first, so that is never the project's.
  const options = { cwd: homedir(), shell: process.platform === 'win32' };
  const client = new LanguageClient(
    'bringup',
    { command, args, options },
    { documentSelector: [{ scheme: 'file', pattern: FILES }] },
  );
  subscriptions.push(client);
  await client.start();
}
