import type { BoardFiles, FileRequest } from '@sdk/run';
import { includeFoldersOf } from './include-folders.js';

async function openConf(file: string, request: FileRequest): Promise<BoardFiles> {
  const text = request.files.readText(file, 'configuration');
  // A tree is known by its content, whatever it is called.
  if (/\0|^\s*\/dts-v1\//m.test(text)) return { tree: file };
  if (/extlinux[^/\\]*$/.test(file) || /^[ \t]*label[ \t]+\w/im.test(text)) {
    return (await import('./boot-menu.js')).openBootMenu(file, request);
  }
  return (await import('./configuration.js')).openConfiguration(file, request);
}

/** Knows flash configurations, extlinux.conf, the blobs beside one, and NVIDIA's source. Readers load when needed. */
export function filesOf(file: string, request: FileRequest): BoardFiles | Promise<BoardFiles> | undefined {
  const { files } = request;
  if (/\.conf(\.common)?$/.test(file) && files.kindOf(file) === 'file') return openConf(file, request);
  if (/\.dts[io]?$/.test(file)) {
    const found = includeFoldersOf(file, files);
    return found && { tree: file, ...found };
  }
  const folders = file.endsWith('.dtb') ? files.foldersAbove(file).slice(0, 2) : [];
  const menu = folders
    .map((folder) => files.join(folder, 'extlinux/extlinux.conf'))
    .find((path) => files.kindOf(path) === 'file');
  return menu === undefined
    ? undefined
    : import('./boot-menu.js').then(({ openTreeUnder }) => openTreeUnder(menu, file, files));
}
