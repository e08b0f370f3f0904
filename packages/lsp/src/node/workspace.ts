import { boot, knownFindings } from '@sdk/board';
import { parseWiring } from '@sdk/board/wiring';
import type { DeviceTree } from '@sdk/dt';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { ServerOptions } from './options.js';
import { problemOfFinding, problemOfMistake, problemsOfError, type Problem } from './problems.js';
import { pathOf, Sources, type Reads } from './sources.js';
import { boardsBeside, listedIn, Projects, unlisted, type ProjectState, type Target } from './targets.js';

/** What came of checking one board. The board itself is not kept, since hundreds may include one file. */
export interface Verdict extends Reads {
  readonly target: Target;
  readonly problems: readonly Problem[];
  readonly hasBooted: boolean;
}

/** A file that is open in the editor. */
export interface OpenFile {
  readonly path: string;
  /** Its real path. */
  readonly file: string;
  readonly governedBy: ProjectState | undefined;
}

type Reader = Pick<Sources, 'loader' | 'cache'>;

const keyOf = (target: Target) => JSON.stringify(target);

/** Knows which boards the open files are part of, and checks again those whose files have changed. */
export class Workspace {
  readonly sources = new Sources();
  private readonly projects: Projects;
  open: readonly OpenFile[] = [];
  /** Those that `update` has reached so far, all up to date. */
  private readonly reached = new Map<string, Verdict>();
  private readonly verdicts = new Map<string, Verdict>();
  /** For each open file, the last tree that it was part of: labels can be followed while a line is half typed. */
  readonly lastTrees = new Map<string, DeviceTree>();

  constructor(private readonly options: Pick<ServerOptions, 'readBoard' | 'plugins'>) {
    this.projects = new Projects(this.sources, new Set(Object.keys(knownFindings(options))));
  }

  /** The verdicts on the boards that an open file is part of. */
  get current(): Verdict[] {
    return [...this.reached.values()].filter(({ files }) => this.open.some(({ file }) => files.has(file)));
  }

  through(file: string): Verdict[] {
    return [...this.reached.values()].filter(({ files }) => files.has(file));
  }

  /** A board may have failed for want of a file that it looked for by listing a folder, which leaves no trace. */
  onFilesChanged(): void {
    this.projects.forget();
    for (const [key, { hasBooted }] of this.verdicts) if (!hasBooted) this.verdicts.delete(key);
  }

  /** Yields after each boot. It may be abandoned for a newer update, which repeats only what has changed. */
  async *update(documents: readonly TextDocument[]): AsyncGenerator<void> {
    const { sources, verdicts, reached } = this;
    const isOutdated = sources.refresh(documents);
    for (const [key, { files }] of verdicts) if (isOutdated(files)) verdicts.delete(key);
    for (const file of this.lastTrees.keys()) if (!sources.buffers.has(file)) this.lastTrees.delete(file);
    reached.clear();
    this.open = [...sources.buffers].map(([file, { uri }]) => {
      const path = pathOf(uri)!;
      return { path, file, governedBy: this.projects.of(path) };
    });

    // With its project unusable, a board would be checked with the wrong settings.
    const usable = this.open.filter(({ governedBy }) => !governedBy || governedBy.project);
    const uncovered = (extension: RegExp) =>
      usable.filter(({ path, file }) => extension.test(path) && this.through(file).length === 0);

    for (const state of new Set(usable.map(({ governedBy }) => governedBy)))
      yield* this.reach(listedIn(state?.project));
    for (const { path, governedBy } of uncovered(/\.(dts|dtso)$/))
      yield* this.reach([unlisted(path, governedBy?.project)]);
    for (const { path, governedBy } of uncovered(/\.dtsi$/)) yield* this.reach(boardsBeside(path, governedBy?.project));
    for (const key of verdicts.keys()) if (!reached.has(key)) verdicts.delete(key);
  }

  /** Boots a board as the buffers now stand. */
  async boot({ tree: path, settings }: Target, { loader, cache }: Reader = this.sources) {
    const {
      tree,
      firmware,
      warnings = tree.warnings,
    } = await this.options.readBoard(path, { ...settings, loader }, cache);
    const file = settings.wiring;
    const wiring = file === undefined ? undefined : parseWiring(this.sources.readText(file, 'wiring file'), file);
    return { board: boot(tree, { plugins: this.options.plugins, firmware, wiring }), warnings };
  }

  private async *reach(targets: readonly Target[]): AsyncGenerator<void> {
    const isOpen = ({ tree }: Target) => Number(this.sources.buffers.has(this.sources.fileOf(tree)));
    for (const target of targets.toSorted((one, other) => isOpen(other) - isOpen(one))) {
      const key = keyOf(target);
      const isKnown = this.verdicts.has(key);
      if (!isKnown) this.verdicts.set(key, await this.check(target));
      this.reached.set(key, this.verdicts.get(key)!);
      if (!isKnown) yield;
    }
  }

  private async check(target: Target): Promise<Verdict> {
    const { sources } = this;
    const reads: Reads = {
      files: new Set(target.location ? [sources.fileOf(target.location.file)] : []),
      includes: [],
    };
    try {
      const { board, warnings, findings } = await sources.record(reads, async () => {
        const booted = await this.boot(target);
        return { ...booted, findings: booted.board.report().findings };
      });
      for (const file of sources.buffers.keys()) if (reads.files.has(file)) this.lastTrees.set(file, board.tree);
      const problems = [
        ...warnings.map((warning) => problemOfMistake(warning, 'warning')),
        ...findings.filter(({ id }) => !target.disable.includes(id)).map(problemOfFinding),
      ];
      return { target, ...reads, problems, hasBooted: true };
    } catch (error) {
      return { target, ...reads, problems: problemsOfError(error), hasBooted: false };
    }
  }
}
