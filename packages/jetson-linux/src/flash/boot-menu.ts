import { DtError, type Diagnostic } from '@sdk/dt';
import type { BoardFiles, BootEntry, FileRequest, Files } from '@sdk/run';
import { parseExtlinux, type Entry, type Line } from './extlinux.js';

const MENU = 'extlinux/extlinux.conf';
const nameOf = (path: string) => path.replace(/.*[/\\]/, '');
const readMenu = (file: string, files: Files) => parseExtlinux(file, files.readText(file, 'boot menu'));
const treesIn = (folder: string, files: Files) =>
  files.list(folder).flatMap((name) => (name.endsWith('.dtb') ? files.join(folder, name) : []));

/** A menu's paths start at the root of its partition, which may be mounted or copied anywhere, or only from /boot down. */
function locate(path: string, menu: string, files: Files): string | undefined {
  const folders = files.foldersAbove(menu);
  const [own = '.', boot = own, root = boot] = folders;
  const inBoot = path.replace(/^\/boot\//, '');
  const paths = path.startsWith('/')
    ? [files.join(root, path), files.join(boot, inBoot), files.join(own, inBoot)]
    : [files.join(own, path)];
  // A copy of /boot that is not called so must not be mistaken for this machine's.
  return paths
    .slice(files.join(root, 'boot') === boot || paths.length === 1 ? 0 : 1)
    .find((each) => files.kindOf(each) === 'file');
}

const noFdt = ({ label }: Entry) =>
  `'${label.value}' has no FDT line, so the board boots the tree that was flashed to its own partition`;

const bootEntryOf = ({ append, initrd }: Entry): BootEntry => ({
  commandLine: append?.value,
  hasInitramfs: initrd !== undefined,
});

/** Finds the tree and overlays of the entry that boots, or of the one that is selected. */
export function openBootMenu(file: string, { files, firmware, select }: FileRequest): BoardFiles {
  const { entries, named, booted } = readMenu(file, files);
  const fail = (diagnostic: Diagnostic) =>
    new DtError([diagnostic], ({ line }) => files.readText(file, 'boot menu').split('\n')[line - 1]);
  if (!booted) throw fail({ message: `${file} is not a boot menu: it has no LABEL` });
  const entry =
    select === undefined
      ? booted
      : (entries.find(({ label }) => label.value === select) ?? entries[Number(select || NaN)]);
  if (!entry)
    throw fail({
      message: `${file} has no entry '${select}', only ${entries.map(({ label }) => label.value).join(', ')}`,
    });

  const warnings: Diagnostic[] = [];
  if (named && named.value !== booted.label.value) {
    warnings.push({
      message: `no LABEL is called '${named.value}', so '${booted.label.value}' boots`,
      location: named.location,
    });
  }
  for (const other of entries.filter((each) => each !== booted && each.fdt && (each === entry || !booted.fdt))) {
    const message = `this tree does not boot unless it is chosen at the console: the default is '${booted.label.value}'`;
    warnings.push({ message, location: other.fdt?.location, hint: `write DEFAULT ${other.label.value}` });
  }

  const find = (path: string, { location }: Line) => {
    const found = locate(path, file, files);
    if (found) return found;
    throw fail({
      message: `there is no ${path} beside this menu`,
      location,
      hint: "copy the board's whole /boot, and name the menu in that",
    });
  };
  const { fdt, overlays: listed, label } = entry;
  let tree = fdt && find(fdt.value, fdt);
  if (entry.fdtdir && !tree)
    throw fail({
      message: 'the bootloader chooses a tree from this folder: name that tree',
      location: entry.fdtdir.location,
    });
  if (!tree) {
    const [, boot = '.'] = files.foldersAbove(file);
    const [copy, ...others] = treesIn(files.join(boot, 'dtb'), files).filter((path) =>
      nameOf(path).startsWith('kernel_'),
    );
    const ignored = { message: `${noFdt(entry)}, and ignores any tree in /boot`, location: label.location };
    if (!copy || others.length > 0) {
      const elsewhere = entries.filter((each) => each.fdt).map((each) => `; --select ${each.label.value} has one`);
      throw fail({
        ...ignored,
        hint: `add an FDT line, or name the flash configuration or /proc/device-tree${elsewhere.join('')}`,
      });
    }
    tree = copy;
    warnings.push({
      ...ignored,
      hint: `this checks flash.sh's copy of it; to boot an edited one, add FDT /boot/dtb/${nameOf(copy)}`,
    });
    if (listed)
      warnings.push({
        message: 'without an FDT line, the bootloader ignores these overlays',
        location: listed.location,
      });
  }
  const overlays =
    fdt && listed
      ? listed.value
          .split(/[,\s]+/)
          .filter(Boolean)
          .map((path) => find(path, listed))
      : [];
  const chosen = [
    { role: 'boot-menu', file },
    { role: 'tree', file: tree },
    ...overlays.map((path) => ({ role: 'overlay', file: path })),
  ];
  return { tree, overlays, warnings, firmware: { ...firmware, files: chosen }, entry: bootEntryOf(entry) };
}

/** For a blob in a Jetson's /boot: a warning if the menu boots another. */
export function openTreeUnder(menu: string, tree: string, files: Files): BoardFiles {
  const { booted } = readMenu(menu, files);
  const named = booted?.fdt && locate(booted.fdt.value, menu, files);
  if (!booted || named === files.join(tree) || !/cbootargs|L4T/.test(files.readText(menu, 'boot menu')))
    return { tree, entry: booted && bootEntryOf(booted) };
  const reason = booted.fdt ? `'${booted.label.value}' names another` : noFdt(booted);
  const { location } = booted.fdt ?? booted.label;
  return {
    tree,
    warnings: [{ message: `${tree} is not the tree that boots: ${reason}`, location, hint: 'name it on the FDT line' }],
  };
}

/** For a tree that is flashed: a warning if the menu in the root file system takes its place. */
export function menuWarningsFor(tree: string, root: string, files: Files): Diagnostic[] {
  const [menu, flash] = [files.join(root, 'rootfs/boot', MENU), files.join(root, 'flash.sh')];
  const fdt = files.kindOf(menu) === 'file' ? readMenu(menu, files).booted?.fdt : undefined;
  if (!fdt || nameOf(fdt.value).replace(/^kernel_/, '') === nameOf(tree)) return [];
  const isRewritten =
    files.kindOf(flash) === 'file' && files.readText(flash, 'flash script').includes('update_fdt_line');
  const message = isRewritten
    ? `this tree does not boot: flash.sh rewrites the FDT line to name ${nameOf(tree)}`
    : `${nameOf(tree)} is flashed, but this tree boots in its place`;
  return [
    { message, location: fdt.location, hint: isRewritten ? 'set DTB_FILE to it' : `check ${menu}, or remove the line` },
  ];
}
