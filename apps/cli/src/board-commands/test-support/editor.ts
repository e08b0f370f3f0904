import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';
import { bringupScript } from '../../test-support.js';

/** Starts `bringup lsp` on a folder of these files, and plays the editor. */
export async function editorOn(files, capabilities = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'bringup-lsp-')));
  const path = (name) => join(folder, name);
  const uri = (name) => pathToFileURL(path(name)).href;
  const write = (name, text) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);

  const server = spawn(process.execPath, [bringupScript, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  onTestFinished(() => {
    connection.dispose();
    server.kill();
    rmSync(folder, { recursive: true });
  });
  const published = new Map();
  connection.onNotification('textDocument/publishDiagnostics', (message) => void published.set(message.uri, message));
  connection.listen();
  const initialized = await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
  await connection.sendNotification('initialized', {});

  const texts = new Map();
  let version = 0;
  const notify = (method, name, textDocument = {}, rest = {}) =>
    connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: uri(name), ...textDocument },
      ...rest,
    });
  const request = (method, name, rest) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uri(name) }, ...rest });
  const positionOf = (name, word) => {
    const lines = texts.get(name).slice(0, texts.get(name).indexOf(word)).split('\n');
    return { line: lines.length - 1, character: lines.at(-1).length + 1 };
  };

  const editor = {
    capabilities: initialized.capabilities,
    path,
    uri,
    write,
    open(name, text = readFileSync(path(name), 'utf8')) {
      texts.set(name, text);
      return notify('didOpen', name, { languageId: 'dts', version: ++version, text });
    },
    edit(name, from, to) {
      const text = texts.get(name).replace(from, to);
      texts.set(name, text);
      return notify('didChange', name, { version: ++version }, { contentChanges: [{ text }] });
    },
    close: (name) => notify('didClose', name),
    async diagnostics(name) {
      // A request is answered after all that was found has been published.
      await request('definition', 'none', { position: { line: 0, character: 0 } });
      return published.get(uri(name))?.diagnostics;
    },
    /** Each diagnostic as `LINE ID`, or with its message if it has no ID. */
    problems: async (name) =>
      (await editor.diagnostics(name))?.map(({ range, code, message }) => `${range.start.line + 1} ${code ?? message}`),
    hover: async (name, word) => (await request('hover', name, { position: positionOf(name, word) }))?.contents.value,
    definition: (name, word) => request('definition', name, { position: positionOf(name, word) }),
    actions(name, word) {
      const position = positionOf(name, word);
      return request('codeAction', name, { range: { start: position, end: position }, context: { diagnostics: [] } });
    },
    async leave() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      return (await once(server, 'exit'))[0];
    },
  };
  return editor;
}
