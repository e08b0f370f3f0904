import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CompileCache, DtError, type FileLoader, type SourceLocation } from '@sdk/dt';
import { diskLoader, readTextFile } from '@sdk/dt/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

/** An editor and an `#include` may reach one file by different links, so files are known by their real paths. */
function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // A file that is not saved yet may still be in a folder that is reached by a link.
    const folder = dirname(path);
    return folder === path ? resolve(path) : join(realPathOf(folder), basename(path));
  }
}

/** Undefined for a buffer that has no file. */
export const pathOf = (uri: string) => (uri.startsWith('file:') ? fileURLToPath(uri) : undefined);

/** The editor's own documents change in place, even while a board is being read. */
const copyOf = (document: TextDocument) =>
  TextDocument.create(document.uri, document.languageId, document.version, document.getText());

export interface Include {
  readonly file: string;
  readonly from: SourceLocation;
}

/** What one board was made from. */
export interface Reads {
  readonly files: Set<string>;
  readonly includes: Include[];
}

interface FileState {
  readonly file: string;
  /** Changes whenever the contents do. Undefined if there is no such file. */
  readonly stamp: string | undefined;
}

/** The editor's buffers, laid over the disk, and a compile cache that is kept true to both. */
export class Sources {
  readonly cache = new CompileCache();
  /** By real path. */
  buffers: ReadonlyMap<string, TextDocument> = new Map();
  /** Every path that was asked for, as it was spelt, whether or not it was found. */
  private readonly asked = new Map<string, FileState>();
  private reads: Reads | undefined;

  readonly loader: FileLoader = {
    read: (path) => {
      const buffer = this.buffers.get(this.note(path));
      const contents = buffer?.getText() ?? diskLoader.read(path);
      // Reading a pipe could wait for ever, and standard input is the editor's.
      if (contents === undefined && statusOf(path)?.isDirectory() === false)
        throw new DtError(`${path} is not a plain file`);
      return contents;
    },
    modified: (path) => diskLoader.modified?.(path),
    included: (path, from) => this.reads?.includes.push({ file: this.note(path), from }),
  };

  readText(path: string, what: string): string {
    const contents = this.loader.read(path);
    return typeof contents === 'string' ? contents : readTextFile(path, what);
  }

  fileOf(path: string): string {
    return this.asked.get(path)?.file ?? realPathOf(path);
  }

  uriOf(file: string): string {
    return this.buffers.get(file)?.uri ?? pathToFileURL(file).href;
  }

  /** Fills `reads` with what `work` reads. */
  async record<Result>(reads: Reads, work: () => Promise<Result>): Promise<Result> {
    this.reads = reads;
    try {
      return await work();
    } finally {
      this.reads = undefined;
    }
  }

  /**
   * Takes the editor's buffers, and looks at the disk again, since not every editor reports changes to it.
   * Returns a test of whether something made from certain files is out of date.
   */
  refresh(documents: readonly TextDocument[]): (files: ReadonlySet<string>) => boolean {
    this.buffers = new Map(
      documents.flatMap((document) => {
        const path = pathOf(document.uri);
        return path === undefined ? [] : [[realPathOf(path), copyOf(document)]];
      }),
    );
    const changed: string[] = [];
    let hasAppeared = false;
    for (const [path, before] of this.asked) {
      const now = this.stateOf(path);
      if (now.file === before.file && now.stamp === before.stamp) continue;
      this.cache.forget(path);
      this.asked.set(path, now);
      changed.push(before.file);
      hasAppeared ||= before.stamp === undefined;
    }
    // The cache hides which boards looked for a file in vain, so a new file may matter to any.
    return (files) => hasAppeared || changed.some((file) => files.has(file));
  }

  private note(path: string): string {
    if (!this.asked.has(path)) this.asked.set(path, this.stateOf(path));
    const { file, stamp } = this.asked.get(path)!;
    if (stamp !== undefined) this.reads?.files.add(file);
    return file;
  }

  private stateOf(path: string): FileState {
    const status = statusOf(path);
    const file = realPathOf(path);
    const onDisk = status && `${status.ino} ${status.size} ${status.mtimeNs} ${status.ctimeNs}`;
    return { file, stamp: this.buffers.get(file)?.getText() ?? onDisk };
  }
}

function statusOf(path: string) {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
