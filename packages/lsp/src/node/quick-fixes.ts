import { basename } from 'node:path';
import { CompileCache, type DeviceTree, type FileLoader, type SourceLocation } from '@sdk/dt';
import { fixesFor, type FixProject, type TriedFixes } from '@sdk/fix';
import { CodeActionKind, Range, type CodeAction, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import type { Shown } from './diagnostics.js';
import type { Problem } from './problems.js';
import type { Sources } from './sources.js';
import type { Target } from './targets.js';
import type { Workspace } from './workspace.js';

type Hunk = NonNullable<TriedFixes['fixes']>[number]['hunks'][number];

/** Each finding of each board takes up to 40 boots, during which the server answers nothing else. */
const MOST_TRIED = 6;

const outermost = (at: SourceLocation): SourceLocation => (at.includedFrom ? outermost(at.includedFrom) : at);

/** The source that takes overrides: the tree's own, or where that is a blob, the last overlay that is not. */
function mainSourceOf(tree: DeviceTree, overlays: readonly string[]): string | undefined {
  const [root] = tree.root.locations;
  return root ? outermost(root).file : overlays.findLast((overlay) => /\.dtso?$/.test(overlay));
}

async function tryFixes(workspace: Workspace, target: Target, problem: Problem): Promise<TriedFixes> {
  const { sources } = workspace;
  // Trial edits get a cache of their own, so that none can reach the one that verdicts come from.
  const cache = new CompileCache();
  let trial: ReadonlyMap<string, Uint8Array> = new Map();
  const loader: FileLoader = { ...sources.loader, read: (path) => trial.get(path) ?? sources.loader.read(path) };
  const boot = async (replaced: typeof trial) => {
    for (const path of [...trial.keys(), ...replaced.keys()]) cache.forget(path);
    trial = replaced;
    return (await workspace.boot(target, { loader, cache })).board.diagnose();
  };

  const diagnosis = await boot(new Map());
  const { overlay = [], pinmux = [] } = target.settings;
  // Parameters follow an overlay's name after commas.
  const overlays = overlay.map((path) => path.replace(/(?<=\.dt[sb]o?),.*/, ''));
  const file = mainSourceOf(diagnosis.tree, overlays);
  const wanted = JSON.stringify(problem.finding);
  const finding = diagnosis.report.findings.find((each) => JSON.stringify(each) === wanted);
  if (file === undefined || !finding) return {};
  const hasWiring = target.settings.wiring !== undefined;
  const project: FixProject = {
    file,
    overlays: overlays.concat(pinmux),
    hasWiring,
    read: (path) => sources.loader.read(path),
    boot,
  };
  return fixesFor(project, diagnosis, finding);
}

function textEditOf({ line, removed, added }: Hunk): TextEdit {
  const lines = removed.split(/\r\n?|\n/);
  const range = Range.create(line - 1, 0, line + lines.length - 2, lines.at(-1)!.length);
  // An editor keeps a file's byte-order mark out of its text.
  return { range, newText: added.replace(/^\ufeff/, '') };
}

/** With versions, an editor refuses a fix for text that has changed since. */
function editOf(sources: Sources, hunks: readonly Hunk[], takesVersions: boolean): WorkspaceEdit {
  const files = [...new Set(hunks.map(({ file }) => file))].map((path) => {
    const file = sources.fileOf(path);
    const textDocument = { uri: sources.uriOf(file), version: sources.buffers.get(file)?.version ?? null };
    return { textDocument, edits: hunks.filter((hunk) => hunk.file === path).map(textEditOf) };
  });
  if (takesVersions) return { documentChanges: files };
  return { changes: Object.fromEntries(files.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}

/** Tries fixes when an editor asks for them, and remembers them for as long as the verdict stands. */
export class QuickFixes {
  private readonly tried = new WeakMap<Problem, TriedFixes>();

  constructor(private readonly workspace: Workspace) {}

  async for(shown: readonly Shown[], takesVersions: boolean): Promise<CodeAction[]> {
    const { workspace, tried } = this;
    const origins = shown
      .flatMap(({ diagnostic, origins }) => origins.map((origin) => ({ ...origin, diagnostic })))
      .filter(({ problem }) => problem.finding && problem.severity !== 'note');

    const actions = new Map<string, CodeAction>();
    for (const { verdict, problem, diagnostic } of origins.slice(0, MOST_TRIED)) {
      if (!tried.has(problem)) tried.set(problem, await tryFixes(workspace, verdict.target, problem));
      const { fixes = [], edits } = tried.get(problem)!;
      for (const { title, hunks } of fixes) {
        const edit = editOf(workspace.sources, hunks, takesVersions);
        const key = JSON.stringify(edit);
        if (actions.has(key)) continue;
        actions.set(key, {
          title: `${title} (tried on ${basename(verdict.target.name)}${edits ? '' : '; check the schematic'})`,
          kind: CodeActionKind.QuickFix,
          diagnostics: [diagnostic],
          // An editor may apply a preferred fix unasked.
          isPreferred:
            edits !== undefined &&
            hunks.every(({ file }) => workspace.through(workspace.sources.fileOf(file)).length < 2),
          edit,
        });
      }
    }
    return [...actions.values()];
  }
}
