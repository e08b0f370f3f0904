// What the core's driver takes from its node, with Linux's names, fallbacks and errnos.
import { getClock, type Clock } from '@sdk/clock';
import { claimRange, DeviceError, getInterrupt, getRange, hex, ProbeDeferral } from '@sdk/core';
import type { BusRange, Device, InterruptLine, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { extconOf } from '../binding.js';
import { GLOBALS } from '../registers.js';

/** Each clock by its name in the binding, and then by its older name. */
const CLOCK_NAMES = [['bus_early', 'bus_clk'], ['ref', 'ref_clk'], ['suspend', 'suspend_clk'], ['utmi'], ['pipe']];

/** The drivers of these register no extcon device, whatever cable they see. */
const NEVER_EXTCON =
  /^((gpio-)?usb-[abc]-connector|regulator-.*|fixed-clock|syscon|simple-.*|usb-nop-xceiv|snps,dwc3)$/;
const OTHER_PROVIDERS = ['gpio-controller', '#reset-cells', '#power-domain-cells'];

/** The whole of `reg`. Only the core's own part is claimed, since the xHCI driver claims the start. */
export function claimCoreRange(device: Device): BusRange {
  let range: BusRange;
  try {
    range = getRange(device);
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError('ENODEV', error.message, error) : error;
  }
  const start = BigInt(GLOBALS);
  if (range.size <= start) {
    throw DeviceError.of('EBUSY', {
      id: 'range-too-short',
      message: `the range of ${device.name} is ${hex(range.size)} bytes long, and ends before the core's registers at ${hex(start)}`,
      at: range.site,
      fix: 'give the range the full size of the block',
    });
  }
  claimRange(device, { ...range, address: range.address + start, size: range.size - start });
  return range;
}

/** All are optional, so one with any other name is left off. */
export function getCoreClocks(device: Device): Clock[] {
  const named = (name: string) => getClock(device, { name, optional: true });
  return CLOCK_NAMES.flatMap(
    (names) => names.reduce<Clock | undefined>((got, name) => got ?? named(name), undefined) ?? [],
  );
}

/**
 * The interrupt named for one side of the core, or the common one, or the first. Linux refuses a bad trigger only when
 * the line is requested, which may be after the probe, so that error is kept for the function that this returns.
 */
export function findInterrupt(device: Device, name: 'host' | 'peripheral' | 'otg'): () => InterruptLine {
  const named = (each: string) => {
    try {
      return getInterrupt(device, { name: each, optional: true });
    } catch (error) {
      if (DeviceError.is(error, 'ENXIO')) return undefined;
      throw error;
    }
  };
  try {
    const line = named(name) ?? named('dwc_usb3') ?? getInterrupt(device);
    return () => line;
  } catch (error) {
    if (!DeviceError.is(error) || error.finding?.id !== 'interrupt-trigger-unsupported') throw error;
    return () => {
      throw error;
    };
  }
}

/** Defers unless `supplier` is itself a device whose driver is bound. */
function awaitDevice(device: Device, supplier: DtNode, noun: string, via: Site): void {
  const owner = device.kernel.topology.ownerOf(supplier);
  if (owner?.node !== supplier || owner.status !== 'bound') throw new ProbeDeferral({ supplier, noun, via });
  device.dependOn(owner);
}

/** Whether the controller has an extcon device. Linux waits for it in every `dr_mode`. */
export function awaitExtcon(device: Device): boolean {
  const extcon = device.node && extconOf(device.node);
  if (!extcon) return false;
  const { provider: supplier, via } = extcon;
  if (!supplier) {
    throw DeviceError.of('ENODEV', {
      id: 'malformed-property',
      message: `extcon of ${via.node.name} names no node`,
      at: via,
      fix: 'give the phandle of the device that detects the cable, or delete the property',
    });
  }
  const isOther = supplier.compatible.some((name) => NEVER_EXTCON.test(name));
  if (isOther || OTHER_PROVIDERS.some((name) => supplier.has(name)))
    throw new ProbeDeferral({ supplier, noun: 'cable detector', via });
  awaitDevice(device, supplier, 'cable detector', via);
  return true;
}

/** The transceivers of the older `usb-phy` binding: one for USB 2, and one for SuperSpeed. A disabled one is skipped. */
export function awaitTransceivers(device: Device): void {
  const { node } = device;
  node
    ?.cells('usb-phy')
    ?.slice(0, 2)
    .forEach((phandle, cell) => {
      const supplier = node.tree.byPhandle(phandle);
      if (supplier?.enabled) awaitDevice(device, supplier, 'USB PHY', { node, property: 'usb-phy', cell });
    });
}
