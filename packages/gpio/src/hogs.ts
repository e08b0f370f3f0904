import { DeviceError, treeEdit, type Device, type Kernel, type Service, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { GpioLine } from './line.js';
import { decodeGpio } from './specifier.js';

const HOGS: Service<{ areReleased: boolean }, Kernel> = { name: 'gpio.hogs', create: () => ({ areReleased: false }) };

/** Makes this kernel's hogs give way to whoever asks for their lines later, as those of some vendors do. */
export function releaseHogs(kernel: Kernel): void {
  kernel.service(HOGS).areReleased = true;
}

/** Takes and sets the lines that the controller's `gpio-hog` children name. */
export function applyHogs(device: Device, controller: DtNode, lineOf: (id: number, site: Site) => GpioLine): void {
  const cellCount = controller.u32('#gpio-cells') || 2;
  const { areReleased } = device.kernel.service(HOGS);
  for (const hog of controller.children) {
    if (!hog.has('gpio-hog') || !hog.enabled) continue;
    const state = ['input', 'output-low', 'output-high'].find((property) => hog.has(property));
    if (!state) {
      ignore(device, { node: hog }, 'it says neither input, output-low nor output-high', 'add one of the three');
      continue;
    }

    const cells = hog.cells('gpios') ?? [];
    if (cells.length === 0 || cells.length % cellCount !== 0) {
      const at = { node: hog, property: 'gpios' };
      const fix = `write each line as ${cellCount} cells, without the controller's phandle`;
      if (cells.length < cellCount) ignore(device, at, 'its gpios names no line', fix);
      else if (cells.length === cellCount + 1) {
        const message = `gpios of the hog ${hog.name} has a cell too many, so Linux takes its first, ${cells[0]}, for the line`;
        const candidates = cells[0] === controller.phandle ? [[treeEdit.replaceCells(hog, 'gpios', 0, [], 1)]] : [];
        device.report({ id: 'malformed-property', severity: 'warning', message, at, fix, candidates });
      }
    }
    for (let cell = 0; cell + cellCount <= cells.length; cell += cellCount) {
      const site = { node: hog, property: 'gpios', cell };
      const { id, activeLow } = decodeGpio(cells.slice(cell, cell + cellCount));
      const line = findLine(device, site, () => lineOf(id, site));
      if (!line) break;
      if (!areReleased) line.claim({ device, owner: `the hog ${hog.name}`, site, activeLow, shared: false });
      if (state === 'input') line.ops.setInput(line.id);
      else line.ops.setOutput(line.id, (state === 'output-high') !== activeLow);
    }
  }
}

/** Linux skips a hog that it cannot read, and keeps the controller. */
function findLine(device: Device, site: Site, find: () => GpioLine): GpioLine | undefined {
  try {
    return find();
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    ignore(device, site, error.message, `name a line that ${device.name} has`);
    return undefined;
  }
}

function ignore(device: Device, at: Site, reason: string, fix: string): void {
  const message = `the hog ${at.node.name} has no effect: ${reason}`;
  device.log('warning', message);
  device.report({ id: 'gpio-hog-ignored', severity: 'warning', message, at, fix });
}
