import { getRange, mapRange, requestInterrupt, getInterrupt, gicDriver } from '@sdk/core';
import type { Driver, IoWindow, KernelOptions } from '@sdk/core';
import { Net, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { addPciHost, claimHostBridge, MsiVectors, nvmeDriver, pciFunctions, requesterIdOf } from './index.js';
import { addPciSlot, RootPortModel, type PciCard, type PortState, type SlotWiring } from './model/index.js';

// The smallest host controller: flat configuration space, windows that do not translate, and one word of MSI status.

const ECAM = { address: 0x2000_0000, size: 0x1000_0000 };
const MSI_STATUS = { address: 0x1000_0000, size: 4 };
const MSI_TARGET = 0xfee0_0000;
const WINDOWS = {
  io: { address: 0x3000_0000, size: 0x1_0000 },
  low: { address: 0x4000_0000, size: 0x4000_0000 },
  high: { address: 2 ** 36, size: 2 ** 36 },
};

export const RANGES = {
  io: '<0x81000000 0 0 0 0x30000000 0 0x10000>',
  memory: '<0x82000000 0 0x40000000 0 0x40000000 0 0x40000000>',
  prefetchable: '<0xc3000000 0x10 0 0x10 0 0x10 0>',
};

const hostDriver: Driver = {
  name: 'test-host',
  compatible: ['test,host'],
  probe(device) {
    const bridge = claimHostBridge(device);
    const ecam = mapRange(device, getRange(device));
    const status = mapRange(device, getRange(device, { index: 1 })).io;
    const msi = new MsiVectors({ count: 32, address: MSI_TARGET, setMasked: () => {} });
    requestInterrupt(device, getInterrupt(device), () => {
      const pending = status.read(0, 32);
      for (let vector = 0; vector < 32; vector++) if (pending & (1 << vector)) msi.dispatch(vector);
      return true;
    });
    device.delay(100_000);
    addPciHost(device, { bridge, msi, configAt: (address) => ecam.at(requesterIdOf(address) * 0x1000).io });
  },
};

export function buildHost(state: Partial<PortState> = {}) {
  const sim = new Simulator();
  const interrupts = [10, 20, 21, 22, 23].map((line) => ({ line }));
  const block = sim.addBlock({ name: 'host', regs: [ECAM, MSI_STATUS, ...Object.values(WINDOWS)], interrupts });
  const pending = new Net('MSI status', 0);
  pending.onChange((bits) => block.interrupt(0).set(bits !== 0));
  const controls = { isTraining: true, perstAsserted: false, ...state };
  const port = new RootPortModel({
    block,
    vendorId: 0x1234,
    deviceId: 1,
    link: { gen: 4, width: 8 },
    hasEvents: true,
    state: () => controls,
    takeMessage: (address, data) => address === MSI_TARGET && (pending.set(pending.value | (1 << data)), true),
    onIntx: (pins) => [0, 1, 2, 3].forEach((pin) => block.interrupt(pin + 1).set((pins & (1 << pin)) !== 0)),
  });

  const configAt = (offset: number) =>
    offset < 0x1000
      ? port.config
      : port.configAt({ bus: offset >> 20, device: (offset >> 15) & 31, function: (offset >> 12) & 7 });
  block.map(0, {
    read: (offset, width) => configAt(offset)?.read(offset & 0xfff, width) ?? 2 ** width - 1,
    write: (offset, width, value) => configAt(offset)?.write(offset & 0xfff, width, value),
  });
  const readAndClear = () => {
    const bits = pending.value;
    pending.set(0);
    return bits;
  };
  block.map(1, { read: readAndClear, write: () => {} });
  const memoryFrom = (base: number): IoWindow => ({
    read: (offset, width) => port.space('memory').read(base + offset, width),
    write: (offset, width, value) => port.space('memory').write(base + offset, width, value),
  });
  block.map(2, port.space('io'));
  block.map(3, memoryFrom(WINDOWS.low.address));
  block.map(4, memoryFrom(WINDOWS.high.address));
  return { sim, port, controls };
}

export interface HostOptions extends SlotWiring {
  /** More of the host's node. */
  readonly body?: string;
  readonly ranges?: readonly string[];
  readonly drivers?: readonly Driver[];
  readonly state?: Partial<PortState>;
  readonly kernel?: KernelOptions;
  readonly prepare?: (sim: Simulator) => void;
}

export function bootHost(card: PciCard, options: HostOptions = {}) {
  const { body = '', ranges = Object.values(RANGES), drivers = [], power } = options;
  const { sim, port, controls } = buildHost(options.state);
  const slot = addPciSlot(sim, { name: 'J1', port, power });
  slot.plug(card);
  options.prepare?.(sim);
  const pins = [1, 2, 3, 4].map((pin) => `<0 0 0 ${pin} &gic 0 ${19 + pin} 4>`);
  const { kernel, device } = bootSnippet(
    `gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
     soc { #address-cells = <2>; #size-cells = <2>; ranges;
       host: pcie@20000000 {
         compatible = "test,host"; device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
         reg = <0 0x20000000 0 0x10000000>, <0 0x10000000 0 4>;
         interrupts-extended = <&gic 0 10 4>;
         #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 7>; interrupt-map = ${pins.join(', ')};
         ranges = ${ranges.join(', ')};
       };
     }; }; &host { ${body}`,
    [gicDriver, hostDriver, nvmeDriver, ...drivers],
    { sim, ...options.kernel },
  );
  return { sim, kernel, port, controls, slot, host: device('&host'), functions: pciFunctions(kernel) };
}
