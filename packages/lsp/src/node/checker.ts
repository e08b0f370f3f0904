import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Connection, Diagnostic, PublishDiagnosticsParams } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { boardDiagnostics, coverageDiagnostics, type Shown } from './diagnostics.js';
import type { Workspace } from './workspace.js';

/** Long enough for edits that are already queued to arrive, so that a burst costs one check. */
const SETTLE_MS = 2;
/** When many boards include a file, what is known is shown this often. */
const PROGRESS_MS = 250;

/** Checks in the background, one board at a time so that a new edit gets in between, and publishes what it finds. */
export class Checker {
  shown: readonly Shown[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private turns = 0;
  /** What each URI was last sent. */
  private readonly sent = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly documents: () => TextDocument[],
  ) {}

  /** Abandons the check that is under way, and starts again from the buffers and the disk as they are. */
  restart(): void {
    const turn = ++this.turns;
    const isOvertaken = () => turn !== this.turns;
    this.enqueue(async () => {
      if (!isOvertaken()) await setTimeout(SETTLE_MS);
      if (!isOvertaken()) await this.check(isOvertaken);
    }).catch((error: Error) => this.connection.window.showErrorMessage(`bringup failed: ${error.stack}`));
  }

  /** Runs `work` once everything is up to date, and holds further checks until it is done. */
  afterCheck<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.enqueue(() => this.check(() => false).then(work));
  }

  private enqueue<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(job);
    this.queue = result.catch(() => {});
    return result;
  }

  private async check(isOvertaken: () => boolean): Promise<void> {
    const { workspace } = this;
    const update = workspace.update(this.documents());
    for (let shownAt = performance.now(); !(await update.next()).done;) {
      await setImmediate();
      if (isOvertaken()) return;
      if (performance.now() - shownAt < PROGRESS_MS) continue;
      this.publish(boardDiagnostics(workspace), false);
      shownAt = performance.now();
    }
    this.publish([...boardDiagnostics(workspace), ...coverageDiagnostics(workspace)], true);
  }

  /** Until the check is complete, no file is said to be clean. */
  private publish(shown: readonly Shown[], isComplete: boolean): void {
    const { sources } = this.workspace;
    this.shown = shown;
    const byFile = new Map<string, Diagnostic[]>(
      isComplete ? [...sources.buffers.keys()].map((file) => [file, []]) : [],
    );
    for (const { file, diagnostic } of shown) (byFile.get(file) ?? byFile.set(file, []).get(file)!).push(diagnostic);
    const messages = [...byFile].map(([file, diagnostics]): PublishDiagnosticsParams => ({
      uri: sources.uriOf(file),
      version: sources.buffers.get(file)?.version,
      diagnostics,
    }));

    const gone = new Set(isComplete ? this.sent.keys() : []);
    for (const message of messages) {
      const text = JSON.stringify(message);
      gone.delete(message.uri);
      if (this.sent.get(message.uri) !== text) void this.connection.sendDiagnostics(message);
      this.sent.set(message.uri, text);
    }
    for (const uri of gone) {
      this.sent.delete(uri);
      void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    }
  }
}
