import { getClock } from '@sdk/clock';
import {
  DeviceError,
  getChainedInterrupt,
  getInterrupt,
  mapRegisters,
  ProbeDeferral,
  type Device,
  type Driver,
} from '@sdk/core';
import { provideGpioBank } from '@sdk/gpio';
import { bank, IMR, LINES } from './bank.js';

const RANGE_CELLS = 4;

/** A bank registers only once the pin controller of each of its ranges has. */
function waitForPinController(device: Device): void {
  const node = device.requireNode();
  const cells = node.cells('gpio-ranges') ?? [];
  for (let cell = 0; cell + RANGE_CELLS <= cells.length; cell += RANGE_CELLS) {
    const supplier = node.tree.byPhandle(cells[cell] ?? 0);
    if (!supplier) return;
    const owner = device.kernel.topology.ownerOf(supplier);
    if (
      owner?.node === supplier &&
      owner.status === 'bound' &&
      supplier.compatible.some((name) => name.endsWith('-iomuxc'))
    )
      continue;
    throw new ProbeDeferral({ supplier, noun: 'pin controller', via: { node, property: 'gpio-ranges', cell } });
  }
}

/** The second line serves the upper half of the bank. Linux does without it, whatever is wrong. */
function upperInterrupt(device: Device) {
  try {
    return getInterrupt(device, { index: 1, optional: true }) ?? [];
  } catch (error) {
    if (DeviceError.is(error) && error.errno !== 'EPROBE_DEFER') return [];
    throw error;
  }
}

export const gpioDriver = (lineName: (device: Device, line: number) => string): Driver => ({
  name: 'gpio-mxc',
  compatible: ['fsl,imx35-gpio', 'fsl,imx7d-gpio'],
  kconfig: { symbols: ['GPIO_MXC'] },
  probe(device) {
    const regs = mapRegisters(device);
    const parents = [getChainedInterrupt(device), upperInterrupt(device)].flat();
    getClock(device, { optional: true })?.enable();
    regs.io.write(IMR, 32, 0);
    waitForPinController(device);
    const lines = Math.min(device.node?.u32('ngpios') ?? LINES, LINES);
    provideGpioBank(device, regs, { ...bank, lines }, { cells: 2, parents, nameOf: (line) => lineName(device, line) });
  },
});
