import type { BootOptions } from '@sdk/board';
import type { CompileCache, DeviceTree, Diagnostic, FileLoader } from '@sdk/dt';
import type { BoardSettings } from '@sdk/project';

/** What to give `boot`. Without `warnings`, those of the tree are shown. */
export interface ReadBoard extends Pick<BootOptions, 'firmware'> {
  readonly tree: DeviceTree;
  readonly warnings?: readonly Diagnostic[];
}

/** Reads all that is flashed. Every file must come through `loader`, which has the editor's unsaved text. */
export type BoardReader = (
  file: string,
  settings: BoardSettings & { readonly loader: FileLoader },
  cache: CompileCache,
) => Promise<ReadBoard>;

/** What the program that hosts the server provides. */
export interface ServerOptions extends Pick<BootOptions, 'plugins'> {
  readonly input: NodeJS.ReadableStream;
  readonly output: NodeJS.WritableStream;
  readonly readBoard: BoardReader;
  /** Shown to the editor as the server's. */
  readonly version?: string;
}
