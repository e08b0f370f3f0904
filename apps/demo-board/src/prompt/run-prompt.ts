import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { loadPlugins } from '@sdk/board/node';
import { loadTree, readTextFile } from '@sdk/dt/node';
import { formatBootReport, printable } from '@sdk/report';
import { demoBoardNames, demoBoardPath } from '../boards.js';
import { Failure, unknown, UsageError } from '../errors.js';
import type { Output } from '../output.js';
import { complete, execute } from './interpreter.js';
import { Session } from './session.js';

/** The command-line options of the prompt. */
export interface PromptFlags {
  readonly script?: string;
  readonly include?: string[];
  readonly overlay?: string[];
  readonly wiring?: string;
  readonly plugin?: string[];
}

export async function runPrompt(tree: string, flags: PromptFlags, out: Output): Promise<void> {
  const { script } = flags;
  if (script === undefined && [tree, ...(flags.overlay ?? [])].includes('-')) {
    throw new UsageError('standard input cannot give both a tree and the commands; use --script');
  }
  const lines = script === undefined ? undefined : readTextFile(script, 'script').split('\n');
  const session = await openSession(tree, flags, out);
  if (!lines && process.stdin.isTTY) return runInteractive(session);
  try {
    await runScript(
      session,
      script ?? '<stdin>',
      lines ?? createInterface({ input: process.stdin, crlfDelay: Infinity }),
    );
  } finally {
    // A writer that keeps its end of the pipe open must not keep us alive.
    process.stdin.destroy();
  }
}

/** A bare word that is no file names a demo board. */
function pathOf(tree: string): string {
  if (existsSync(tree) || !/^\w[\w-]*$/.test(tree)) return tree;
  const names = demoBoardNames();
  if (!names.includes(tree)) throw unknown('file or demo board', tree, names, `the boards are ${names.join(', ')}`);
  return demoBoardPath(tree);
}

async function openSession(name: string, flags: PromptFlags, out: Output): Promise<Session> {
  const { include, overlay, wiring, plugin = [] } = flags;
  const plugins = await loadPlugins(plugin);
  const tree = loadTree(pathOf(name), { includePaths: include, overlays: overlay });
  if (tree.isOverlay) throw new UsageError(`${name} is an overlay: name its board, and pass this with --overlay`);
  if (wiring === undefined) return new Session(tree, { plugins }, out);
  const { parseWiring } = await import('@sdk/board/wiring');
  return new Session(tree, { plugins, wiring: parseWiring(readTextFile(wiring, 'wiring file'), wiring) }, out);
}

/** Echoes each command, and stops at the first that fails. */
async function runScript(
  session: Session,
  file: string,
  lines: Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  let number = 0;
  for await (const line of lines) {
    number++;
    if (/^\s*(#|$)/.test(line)) continue;
    session.out.line(`> ${line.trim().replaceAll('\t', ' ')}`, session.out.style.dim);
    try {
      execute(session, line);
    } catch (error) {
      if (error instanceof UsageError || error instanceof Failure)
        error.message = printable(`${file}:${number}: ${error.message}`);
      throw error;
    }
    if (session.isOver) return;
  }
}

async function runInteractive(session: Session): Promise<void> {
  const { board, out } = session;
  out.formatted(formatBootReport(board.report(), out));
  out.line();
  out.line('The board is running. Try ports, gpio or devices; help lists the commands, and Tab completes.');

  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: `${board.chip?.name ?? 'board'}> `,
    completer: (line: string) => complete(session, line),
  });
  terminal.on('SIGINT', () => {
    if (terminal.line === '') return terminal.close();
    terminal.write(null, { ctrl: true, name: 'e' });
    terminal.write(null, { ctrl: true, name: 'u' });
  });

  terminal.prompt();
  for await (const line of terminal) {
    try {
      execute(session, line);
    } catch (error) {
      // Even a bug of ours should not cost the user the state of their board.
      if (error instanceof UsageError || error instanceof Failure) out.line(error.message, out.style.red);
      else console.error(error);
    }
    if (session.isOver) return terminal.close();
    terminal.prompt();
  }
  out.line();
}
