import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import type { FindingReport } from '@sdk/board';
import { readTextFile, writeFileAtomically } from '@sdk/dt/node';
import type { CheckedBoard } from '@sdk/report';
import * as z from 'zod/mini';
import { UsageError } from '../exit.js';
import { whileLocked } from '../files/lock.js';
import { isStandardOutput } from '../files/outputs.js';

const VERSION = 1;
const SEVERITIES = ['note', 'warning', 'error'] as const;

const Entry = z.object({
  id: z.string(),
  severity: z.enum(SEVERITIES),
  node: z.string(),
  property: z.optional(z.string()),
});
const File = z.object({ version: z.literal(VERSION), boards: z.record(z.string(), z.array(Entry)) });
type Entry = z.infer<typeof Entry>;

/**
 * The findings that a team has accepted. They are known by ID, node and property, so moving or rewording a line
 * changes nothing; and by a board's path from the baseline's own folder, so it works from any folder.
 */
export class Baseline {
  /** The boards whose entries this run has set. */
  private readonly updated = new Set<string>();

  private constructor(
    private readonly path: string,
    private readonly boards: Map<string, Entry[]>,
  ) {}

  static read(path: string): Baseline {
    const text = readTextFile(path, 'baseline');
    if (text.trim() === '') return new Baseline(path, new Map());
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new UsageError(`${path} is not a baseline, since it is not JSON: ${error.message}`);
    }
    const { version } = z.object({ version: z.number() }).safeParse(json).data ?? {};
    if (version !== undefined && version > VERSION) {
      throw new UsageError(`${path} is a baseline of version ${version}; this bringup reads up to version ${VERSION}`);
    }
    const { data, error } = File.safeParse(json);
    if (!data) {
      const where = error.issues[0]?.path.join(' → ') || 'the top level';
      throw new UsageError(`${path} is not a baseline: ${where} is missing or wrong. Make one with --write-baseline`);
    }
    return new Baseline(path, new Map(Object.entries(data.boards)));
  }

  /** An existing file is updated, so that the boards of other shards keep their entries. */
  static forWriting(path: string): Baseline {
    if (isStandardOutput(path)) throw new UsageError('--write-baseline needs a file of its own, not standard output');
    return existsSync(path) ? Baseline.read(path) : new Baseline(path, new Map());
  }

  /** Those not accepted. One that has become more severe counts as new. */
  newFindings({ file, findings }: CheckedBoard): FindingReport[] {
    const accepted = [...(this.boards.get(this.keyOf(file)) ?? [])];
    return findings.filter((finding) => {
      const index = accepted.findIndex(
        ({ id, node, property, severity }) =>
          id === finding.id &&
          node === finding.node &&
          property === finding.property &&
          SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(finding.severity),
      );
      if (index >= 0) accepted.splice(index, 1);
      return index < 0;
    });
  }

  accept({ file, findings }: CheckedBoard): void {
    const entries = findings.map(({ id, severity, node, property }) => ({ id, severity, node, property }));
    this.boards.set(this.keyOf(file), entries);
    this.updated.add(this.keyOf(file));
  }

  /** Other shards may have written since the file was read, so it is read again, under a lock. */
  write(): Promise<void> {
    return whileLocked(this.path, () => {
      const merged = Baseline.forWriting(this.path).boards;
      for (const key of this.updated) merged.set(key, this.boards.get(key)!);
      const kept = [...merged].filter(([, entries]) => entries.length > 0);
      const boards = Object.fromEntries(kept.sort(([one], [other]) => (one < other ? -1 : 1)));
      writeFileAtomically(this.path, `${JSON.stringify({ version: VERSION, boards }, null, 2)}\n`);
    });
  }

  private keyOf(file: string): string {
    return file === '-' ? file : relative(dirname(resolve(this.path)), resolve(file)).replaceAll(sep, '/');
  }
}
