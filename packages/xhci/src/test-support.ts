import { Kernel, type KernelOptions } from '@sdk/core';
import { Net, Simulator } from '@sdk/sim';
import { usbDevices } from '@sdk/usb';
import { addUsbConnector } from '@sdk/usb/model';
import { genericXhciDriver } from './index.js';
import { LAYOUT } from './model/capabilities.js';
import { XhciModel, type XhciModelOptions } from './model/index.js';

const BASE = 0x1000_0000;
const LINE = 40;

export interface BenchOptions {
  model?: Partial<XhciModelOptions>;
  kernel?: KernelOptions;
  memoryBase?: number;
  /** The interrupt that the driver is told of. */
  line?: number;
}

/** A controller with two connectors, each with both links. Nothing has probed yet. */
export function bench({ model: options, kernel: kernelOptions, memoryBase, line = LINE }: BenchOptions = {}) {
  const sim = new Simulator({ memoryBase });
  const block = sim.addBlock({ name: 'xhci', regs: [{ address: BASE, size: 0x1000 }], interrupts: [{ line: LINE }] });
  const wires = { time: sim.time, dma: block.dma(), interrupt: block.interrupt() };
  const model = new XhciModel({ ...wires, usb2Ports: 2, usb3Ports: 2, ...options });
  block.map(0, model);

  const [a, b] = [0, 1].map((index) => {
    const vbus = new Net('vbus', true);
    const usb2 = { name: `usb2-${index}`, port: model.usb2Ports[index], gate: new Net('pad', undefined) };
    const superSpeed = { name: `usb3-${index}`, port: model.usb3Ports[index], gate: new Net('lane', undefined) };
    const connector = addUsbConnector(sim, { name: `J${index}`, controller: block, vbus, usb2, superSpeed });
    return { ...connector, vbus, pad: usb2.gate, lane: superSpeed.gate };
  });

  const kernel = new Kernel(sim, { drivers: [genericXhciDriver], ...kernelOptions });
  const regs = [{ address: BigInt(BASE), size: 0x1000 }];
  const device = kernel.addDevice({ name: 'generic-xhci', regs, interrupts: [{ line }] });
  /** Lets two seconds pass, and lists what is enumerated then. */
  const tree = () => {
    kernel.run(2e6);
    return usbDevices(kernel).map(
      ({ port, speed, product }) => `${port} ${speed} ${product?.replace('Simulated ', '')}`,
    );
  };
  return { sim, model, kernel, device, a, b, tree, interrupt: wires.interrupt };
}

/** The model's registers, for a test that plays the driver. */
export function registersOf(model: XhciModel) {
  const at = (base: number) => ({
    read: (register) => register.decode(model.read(base + register.offset, 32)),
    write: (register, values) => model.write(base + register.offset, 32, register.encode(values)),
  });
  return { operational: at(LAYOUT.operational), runtime: at(LAYOUT.runtime), doorbells: at(LAYOUT.doorbells) };
}
