import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type Position,
  type Range,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Checker } from './checker.js';
import { Cursor } from './cursor.js';
import { definitionAt } from './definition.js';
import { hoverAt } from './hover.js';
import type { ServerOptions } from './options.js';
import { QuickFixes } from './quick-fixes.js';
import { Workspace } from './workspace.js';

const WATCHED = '**/*.{dts,dtsi,dtso,dtb,dtbo,h,yaml,yml,conf,common,cfg}';

/** Serves one editor, and ends the process when that leaves. */
export function serve(options: ServerOptions): void {
  const connection = createConnection(options.input, options.output);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(options);
  const checker = new Checker(connection, workspace, () => documents.all());
  const quickFixes = new QuickFixes(workspace);

  let canWatch = false;
  let takesVersions = false;
  connection.onInitialize(({ capabilities }) => {
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    takesVersions = capabilities.workspace?.workspaceEdit?.documentChanges === true;
    return {
      serverInfo: { name: 'bringup', version: options.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        definitionProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      },
    };
  });
  connection.onInitialized(() => {
    if (!canWatch) return;
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] })
      .catch((error) => connection.console.warn(`files are not watched: ${String(error)}`));
  });

  const onFilesChanged = () => {
    workspace.onFilesChanged();
    checker.restart();
  };
  documents.onDidChangeContent(() => checker.restart());
  documents.onDidOpen(onFilesChanged);
  documents.onDidSave(onFilesChanged);
  documents.onDidClose(onFilesChanged);
  connection.onDidChangeWatchedFiles(onFilesChanged);

  /** Answers a request about an open file, once the verdicts are up to date. */
  const about = <Answer>({ uri }: TextDocumentIdentifier, answer: (file: string) => Promise<Answer>) =>
    checker.afterCheck(async () => {
      const [file] = [...workspace.sources.buffers].find(([, buffer]) => buffer.uri === uri) ?? [];
      return file === undefined ? null : answer(file);
    });
  const cursorAt = (file: string, position: Position) => new Cursor(workspace.sources, file, position);
  connection.onHover(({ textDocument, position }) =>
    about(textDocument, (file) => hoverAt(workspace, cursorAt(file, position))),
  );
  connection.onDefinition(({ textDocument, position }) =>
    about(textDocument, (file) => definitionAt(workspace, cursorAt(file, position))),
  );
  connection.onCodeAction(({ textDocument, range, context }) => {
    if (context.only && !context.only.includes(CodeActionKind.QuickFix)) return [];
    const isInRange = ({ start }: Range) => start.line >= range.start.line && start.line <= range.end.line;
    const shownIn = (file: string) =>
      checker.shown.filter((each) => each.file === file && isInRange(each.diagnostic.range));
    return about(textDocument, (file) => quickFixes.for(shownIn(file), takesVersions));
  });

  documents.listen(connection);
  connection.listen();
}
