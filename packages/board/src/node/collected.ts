// Reads what `bringup collect` puts beside the tree.
import { DtError, printable } from '@sdk/dt';
import type { Archive } from '@sdk/dt/node';
import type { ConfigFile } from '@sdk/kconfig';
import type { BoardLog, BootEntry } from '@sdk/run';
import type { Firmware } from '@sdk/sim';

const MARK = 'bringup-collect';
const VERSION = '1';
const LOGS = ['dmesg', 'devices_deferred', 'lspci', 'lsusb'];

/** What an archive says of its board. What is left out, the board did not show. */
export interface Collected {
  readonly logs?: readonly BoardLog[];
  readonly config?: ConfigFile;
  readonly pinTable?: Firmware['pinTable'];
  readonly entry: BootEntry;
}

/** Undefined for an archive that `bringup collect` did not make. */
export function readCollected({ file, files }: Archive, onNote?: (note: string) => void): Collected | undefined {
  // It may have been unpacked, and packed again with its folder.
  const mark = [...files.keys()].find((path) => path === MARK || path.endsWith(`/${MARK}`));
  if (mark === undefined) return undefined;
  const member = (name: string) => {
    const content = files.get(mark.slice(0, -MARK.length) + name);
    return content && { name: `${file}:${name}`, content };
  };
  const textOf = (name: string) => new TextDecoder().decode(member(name)?.content);
  if (textOf(MARK).trim() !== VERSION)
    throw new DtError(
      `${file} is not of version ${VERSION} of \`bringup collect\`: collect it again, or update bringup`,
    );

  const [config, pins] = [member('config'), member('pins')];
  const logs = LOGS.flatMap((name) => member(name) ?? []);
  const lacking = ['dmesg', 'config'].filter((name) => !member(name));
  if (lacking.length > 0) onNote?.(printable(`${file} holds no ${lacking.join(' and no ')}`));

  // The board has mounted its root. Where no boot menu shows how, an initramfs cannot be ruled out.
  const menu = textOf('extlinux.conf');
  const hasInitramfs = menu === '' || /^[ \t]*initrd\s/im.test(menu) || /Freeing initrd memory/.test(textOf('dmesg'));
  return {
    logs: logs.length > 0 ? logs : undefined,
    config,
    pinTable: pins && { file: pins.name, loader: { read: (path) => (path === pins.name ? pins.content : undefined) } },
    entry: { commandLine: textOf('cmdline').trim() || undefined, hasInitramfs },
  };
}
