import { compile, DtError, type CompileOptions, type DeviceTree, type SourceLocation } from './index.js';

type Files = Record<string, string | Uint8Array>;

export const loaderOf = (files: Files) => ({
  read: (path: string) => (Object.hasOwn(files, path) ? files[path] : undefined),
});

/** Compiles `board.dts`. The version tag is put on its first line, so that lines keep their numbers. */
export function board(source: string, files: Files = {}, options: CompileOptions = {}): DeviceTree {
  const loader = loaderOf(files);
  const text = source.startsWith('\n') ? `/dts-v1/;${source}` : `/dts-v1/;\n${source}`;
  return compile(text, { file: 'board.dts', loader, ...options });
}

export const overlay = (source: string, options: CompileOptions = {}) =>
  compile(`/dts-v1/; /plugin/;\n${source}`, { file: 'overlay.dtso', ...options });

export function refusal(action: () => unknown): DtError {
  try {
    action();
  } catch (error) {
    if (error instanceof DtError) return error;
    throw error;
  }
  throw new Error('the input was accepted');
}

export const hexOf = (bytes: Uint8Array | undefined) => bytes && Buffer.from(bytes).toString('hex');

/** The text that a location underlines. */
export function underlined(tree: DeviceTree, location: SourceLocation | undefined): string | undefined {
  return location && tree.sourceLine(location)?.slice(location.column - 1, location.column - 1 + location.length);
}
