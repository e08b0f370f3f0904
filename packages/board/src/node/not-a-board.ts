import { DtError, printable, type DeviceTree, type DtNode } from '@sdk/dt';
import { readTextFile } from '@sdk/dt/node';
import { existsSync, statSync } from 'node:fs';

/** Linux makes no device for USB or PCIe to depend on from these, whatever they are compatible with. */
const NOT_DEVICES = /^(?:cpus|memory|chosen|aliases|reserved-memory|__\w+__)$/;
const PIN_SETTING = /^(?:(?:[\w-]+,)?pins|gpio-(?:input|output-low|output-high))$/;
const FEWEST_SETTINGS = 6;

const holdsDevice = (node: DtNode): boolean => node.has('compatible') || node.children.some(holdsDevice);

/** A named machine with CPUs and a blank for its memory: its firmware fills that in, and provides the devices. */
function isLeftToFirmware({ root }: DeviceTree): boolean {
  const memory = root.children.find((node) => node.string('device_type') === 'memory')?.cells('reg');
  return root.has('compatible') && root.child('cpus') !== undefined && memory?.every((cell) => cell === 0) === true;
}

/** Coprocessor firmware keeps its settings in a tree too, where the odd node has a `compatible`. A sketch is smaller. */
function isFirmwareSettings({ root }: DeviceTree): boolean {
  if (root.has('compatible') || root.child('cpus')) return false;
  const settings = root.children.filter((node) => !NOT_DEVICES.test(node.baseName) && !holdsDevice(node)).length;
  return settings >= FEWEST_SETTINGS && settings > root.children.length / 2;
}

const pinTable = (file: string) =>
  new DtError(
    `${file} is a table of pin settings, as a bootloader reads, and not a board: name the kernel's .dts or .dtb`,
  );

/** Booting any of these would find nothing wrong. */
export function refuseIfNotBoard(tree: DeviceTree, file: string, onNote?: (note: string) => void): void {
  if (tree.isOverlay) throw new DtError(`${file} is an overlay: name its board, and pass this with --overlay`);
  if (isFirmwareSettings(tree)) {
    throw new DtError(
      `${file} is not a board: with no root 'compatible', no /cpus and few devices, it looks like the settings of ` +
        "some firmware. Name the kernel's .dts or .dtb",
    );
  }
  if (tree.root.children.some((node) => !NOT_DEVICES.test(node.baseName) && holdsDevice(node))) return;
  if ([...tree.nodesByProperty().keys()].some((name) => PIN_SETTING.test(name))) throw pinTable(file);
  if (isLeftToFirmware(tree)) return onNote?.(printable(`${file} has no devices to check: it leaves them to firmware`));
  throw new DtError(
    `${file} is not a board: it has no devices (nodes with 'compatible'). ` +
      "Name the kernel's whole .dts or .dtb, or /proc/device-tree",
  );
}

/** Whether the text of a `.dtsi` is a bootloader's pin table, and not a part of a board. */
export function isPinTableSource(source: string): boolean {
  const names = Array.from(source.matchAll(/^[ \t]*([\w,-]+)[ \t]*=/gm), ([, name]) => name!);
  // A part of a board refers to the rest by label.
  const isPartOfBoard = names.includes('compatible') || /^[ \t]*&/m.test(source);
  return !isPartOfBoard && names.some((name) => PIN_SETTING.test(name));
}

/** A pin table seldom compiles by itself, and finding its headers would not help. */
export function refuseIfPinTableSource(file: string): void {
  if (!file.endsWith('.dtsi') || !existsSync(file) || !statSync(file).isFile()) return;
  if (isPinTableSource(readTextFile(file))) throw pinTable(file);
}
