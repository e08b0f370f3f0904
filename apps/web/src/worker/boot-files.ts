import { boot, BootTrace, type BoardLog } from '@sdk/board';
import { readBoardLog } from '@sdk/board/log';
import { loadFlashed } from '@sdk/board/node';
import { parseWiring } from '@sdk/board/wiring';
import { DtError } from '@sdk/dt';
import { readInPieces, readTextFile, watchReads } from '@sdk/dt/node';
import { formatLogVerdict } from '@sdk/report';
import { formatHtmlReport } from '@sdk/report/html';
import { relative } from 'pathe';
import { disk } from '#disk';
import type { BootRequest, Outcome, Place, Reply, Role } from '../messages.js';
import { includePathsOf, looseLoader } from './includes.js';
import { rolesOf } from './roles.js';
import { sourcesOf } from './sources.js';

const MOST_NAMED = 5;

const named = (paths: readonly string[]) =>
  paths.slice(0, MOST_NAMED).join(', ') + (paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '');

/** One boot of the dropped files. */
class Attempt {
  readonly roles: readonly Role[];
  private readonly notes: string[] = [];
  private readonly read = new Set<string>();
  private readonly loose = new Map<string, string>();
  private readonly paths: readonly string[];

  constructor(private readonly request: BootRequest) {
    disk.mount(request.files);
    this.paths = request.files.map(({ path }) => path);
    this.roles = rolesOf(request.files);
  }

  async outcome(): Promise<Outcome> {
    const stop = watchReads((path) => this.read.add(relative('.', path)));
    const { roles, notes } = this;
    try {
      if (!roles.includes('board') && roles.includes('log')) {
        const log = await this.logOf(this.droppedLogs());
        notes.push("Add the board's tree, to check it against this log.");
        if (log) return { kind: 'outcome', roles, notes, text: formatLogVerdict(log.explain()), places: [] };
      }
      const { html, locations } = await this.report();
      const unread = this.paths.filter((path) => !this.read.has(path));
      if (unread.length > 0) notes.push(`Not used in this boot: ${named(unread)}.`);
      for (const [path, name] of this.loose) notes.push(`${name} was taken for ${relative('.', path)}.`);
      return { kind: 'outcome', roles, notes, html, places: this.placesOf(locations) };
    } catch (error) {
      if (!(error instanceof DtError)) throw error;
      if (error.message.includes('pass -I')) notes.push('In place of -I, drop the missing file or its folder here.');
      const places = this.placesOf(error.diagnostics.map(({ location }) => location));
      return { kind: 'outcome', roles, notes, error: error.message, places };
    } finally {
      stop();
    }
  }

  /** The board first, and then whatever else the boot read or was given. */
  editablePaths(): string[] {
    const given = (['board', 'overlay', 'wiring', 'pins'] as const).flatMap((role) => this.withRole(role));
    const logs = this.withRole('log');
    return [...new Set([...given, ...this.read])].filter((path) => !logs.includes(path));
  }

  private droppedLogs(): BoardLog[] {
    return this.withRole('log').map((name) => ({ name, content: readInPieces(`./${name}`, 'log') }));
  }

  private async logOf(logs: readonly BoardLog[] = []) {
    const log = logs.length > 0 ? await readBoardLog(logs) : undefined;
    if (!log?.isEmpty) return log;
    this.notes.push(`${named(logs.map(({ name }) => name))} has no line of a kernel log, so it was not used.`);
    return undefined;
  }

  private withRole(role: Role): string[] {
    return this.paths.filter((_, index) => this.roles[index] === role);
  }

  private async report() {
    const { odmdata, boardIds, select } = this.request;
    const [[file], [wiringFile], [pins]] = [this.withRole('board'), this.withRole('wiring'), this.withRole('pins')];
    if (file === undefined) {
      throw new DtError(
        "None of these files is a board, or several are. Add the kernel's whole .dts or .dtb, or mark one as the board.",
      );
    }
    const loader = looseLoader(this.withRole('include'), this.loose);
    const includePaths = includePathsOf(this.paths);
    const { tree, firmware, logs } = await loadFlashed(file, {
      logs: this.roles.includes('log') ? this.droppedLogs() : undefined,
      loader,
      includePaths,
      overlays: this.withRole('overlay'),
      select: select || undefined,
      firmware: {
        boardIds: boardIds.match(/[^\s,]+/g) ?? undefined,
        odmdata: odmdata ? { value: odmdata } : undefined,
        pinTable: pins === undefined ? undefined : { file: pins, loader, includePaths },
      },
      onNote: (note) => this.notes.push(note),
      onWarning: (warning) => this.notes.push(warning),
    });
    const wiring = wiringFile === undefined ? undefined : parseWiring(readTextFile(wiringFile), wiringFile);
    const trace = new BootTrace();
    const inspection = boot(tree, { firmware, wiring, log: await this.logOf(logs), ...trace.hooks }).inspect(trace);
    const faults = inspection.report.findings.filter(({ severity }) => severity !== 'note');
    return { html: await formatHtmlReport(inspection), locations: faults.map(({ location }) => location) };
  }

  private placesOf(locations: readonly (Place | null | undefined)[]): Place[] {
    const places = locations
      .flatMap((location) => location ?? [])
      .map(({ file, line }) => ({ file: this.loose.get(file) ?? relative('.', file), line }));
    return [...new Map(places.map((place) => [`${place.line} ${place.file}`, place])).values()];
  }
}

export async function bootFiles(request: BootRequest, reply: (message: Reply) => void): Promise<void> {
  const attempt = new Attempt(request);
  reply(await attempt.outcome());
  reply({ kind: 'sources', sources: sourcesOf(attempt.editablePaths(), request.select || undefined) });
}
