// How a plug-in says which files a board boots with.
import type { Diagnostic, FileLoader } from '@sdk/dt';
import type { Firmware } from '@sdk/sim';

/** The disk, for a plug-in that has no Node API. What it reads here, no output can replace. */
export interface Files extends FileLoader {
  /** Throws a DtError that calls the file `what`. */
  readText(path: string, what: string): string;
  kindOf(path: string): 'file' | 'folder' | undefined;
  /** The names in a folder, sorted. None if it cannot be listed. */
  list(folder: string): string[];
  join(...parts: string[]): string;
  /** The folder that holds a path, then each one above it. They are relative if the path is. */
  foldersAbove(path: string): string[];
}

/** What the user gave beside a file. It overrides what the file says, which then need not be known. */
export interface FileRequest {
  readonly files: Files;
  readonly firmware: Firmware;
  /** To be applied after the file's own. */
  readonly overlays: readonly string[];
  /** Which of several entries to take. */
  readonly select?: string;
}

/** What a real board printed: its kernel's log, `devices_deferred`, `lspci` or `lsusb`. The text shows which. */
export interface BoardLog {
  /** What to call it in findings. */
  readonly name: string;
  /** Pieces are read once, in order, so that a large file is never held whole. */
  readonly content: string | Uint8Array | Iterable<Uint8Array>;
}

/** What a bootloader starts the kernel with. What is left out is unknown. */
export interface BootEntry {
  readonly commandLine?: string;
  readonly hasInitramfs?: boolean;
}

/** The files that a board boots with. */
export interface BoardFiles {
  readonly tree: string;
  readonly overlays?: readonly string[];
  /** Searched after the user's own. */
  readonly includePaths?: readonly string[];
  readonly defines?: Readonly<Record<string, string>>;
  /** In place of the request's, and with all that it holds. */
  readonly firmware?: Firmware;
  /** What the board printed when it booted with these. */
  readonly logs?: readonly BoardLog[];
  readonly entry?: BootEntry;
  readonly notes?: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}
