import { watchReads, writeFileAtomically } from '@sdk/dt/node';
import { UsageError } from '../exit.js';
import { stdout } from '../output.js';
import { identityOf } from './identity.js';

export interface OutputFile {
  /** `-` is standard output. */
  readonly path: string;
  readonly data: string | Uint8Array;
}

/** `-`, `/dev/stdout`, or any other name of the file or pipe that standard output goes to. */
export function isStandardOutput(path: string): boolean {
  if (path === '-' || path === '/dev/stdout') return true;
  const { id, isDevice } = identityOf(path);
  return !isDevice && id === identityOf(1).id;
}

/**
 * The way by which every command writes files. Make it before reading anything: it notes each file that is read, and
 * lets no output replace one of them, or another output.
 */
export class Outputs {
  private readonly inputs = new Set<string>();
  private readonly stopWatching = watchReads((path) => this.noteRead(path));

  /** For a file that another thread or Node itself has read. */
  noteRead(path: string): void {
    this.inputs.add(path);
  }

  /** Call it with all of a command's outputs, once all has been read. */
  check(paths: readonly string[]): void {
    this.stopWatching();
    const taken = new Map<string, string>();
    const replaced = new Map<string, string>();
    for (const path of paths) {
      const { id, isFile, isDevice } = identityOf(path === '-' ? 1 : path);
      if (isFile) replaced.set(id, path);
      if (isDevice && !isStandardOutput(path)) continue;
      const other = taken.get(id);
      if (other !== undefined) {
        const where = isStandardOutput(path) ? 'standard output' : path;
        throw new UsageError(`two outputs would be written to ${where}${other === path ? '' : `, once as ${other}`}`);
      }
      taken.set(id, path);
    }

    for (const input of replaced.size > 0 ? this.inputs : []) {
      const output = replaced.get(identityOf(input === '-' ? 0 : input).id);
      if (output === undefined) continue;
      const victim = input === '-' ? 'that is on standard input' : input;
      throw new UsageError(`${output === '-' ? 'standard output' : output} would overwrite the input ${victim}`);
    }
  }

  /** Writes all of a command's outputs, or refuses them all. */
  write(...files: readonly OutputFile[]): void {
    this.check(files.map(({ path }) => path));
    for (const { path, data } of files) {
      if (isStandardOutput(path)) stdout.write(data);
      else writeFileAtomically(path, data);
    }
  }
}
