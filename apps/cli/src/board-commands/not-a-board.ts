import { DtError, type DeviceTree, type DtNode } from '@sdk/dt';
import { readTextFile } from '@sdk/dt/node';
import { existsSync, statSync } from 'node:fs';

/** Linux makes no device for USB or PCIe to depend on from these, whatever they are compatible with. */
const NOT_DEVICES = /^(?:cpus|memory|chosen|aliases|reserved-memory|__\w+__)$/;
const PIN_SETTING = /^(?:(?:[\w-]+,)?pins|gpio-(?:input|output-low|output-high))$/;

const holdsDevice = (node: DtNode): boolean => node.has('compatible') || node.children.some(holdsDevice);

const pinTable = (file: string) =>
  new DtError(
    `${file} is a table of pin settings, as a bootloader reads, and not a board: name the kernel's .dts or .dtb`,
  );

/** Booting any of these would find nothing wrong. */
export function refuseIfNotBoard(tree: DeviceTree, file: string): void {
  if (tree.isOverlay) throw new DtError(`${file} is an overlay: name its board, and pass this with --overlay`);
  if (tree.root.children.some((node) => !NOT_DEVICES.test(node.baseName) && holdsDevice(node))) return;
  if ([...tree.nodesByProperty().keys()].some((name) => PIN_SETTING.test(name))) throw pinTable(file);
  throw new DtError(
    `${file} is not a board: it has no devices (nodes with 'compatible'). ` +
      "Name the kernel's whole .dts or .dtb, or /proc/device-tree",
  );
}

/** A pin table seldom compiles by itself, and finding its headers would not help. */
export function refuseIfPinTableSource(file: string): void {
  if (!file.endsWith('.dtsi') || !existsSync(file) || !statSync(file).isFile()) return;
  const source = readTextFile(file);
  const names = Array.from(source.matchAll(/^[ \t]*([\w,-]+)[ \t]*=/gm), ([, name]) => name!);
  // A part of a board refers to the rest by label.
  const isPartOfBoard = names.includes('compatible') || /^[ \t]*&/m.test(source);
  if (!isPartOfBoard && names.some((name) => PIN_SETTING.test(name))) throw pinTable(file);
}
