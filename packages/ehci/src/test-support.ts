import { getInterrupt, Kernel, mapRegisters } from '@sdk/core';
import { Net, Simulator } from '@sdk/sim';
import { usbDevices } from '@sdk/usb';
import { addUsbConnector } from '@sdk/usb/model';
import { addEhciHost } from './index.js';
import { EhciModel } from './model/index.js';

const BASE = 0x1000_0000;
const LINE = 40;

/** A controller with two connectors. Nothing has probed yet. */
export function bench({ hasTranslator = false, line = LINE, memoryBase = 0x8000_0000, kernel: options = {} } = {}) {
  const sim = new Simulator({ memoryBase });
  const block = sim.addBlock({ name: 'ehci', regs: [{ address: BASE, size: 0x100 }], interrupts: [{ line: LINE }] });
  const ready = new Net('PHY clock', true);
  const wires = { time: sim.time, dma: block.dma(), interrupt: block.interrupt(), ready };
  const model = new EhciModel({ ...wires, ports: 2, hasTranslator });
  block.map(0, model);
  const [a, b] = model.ports.map((port, index) => {
    const usb2 = { name: `usb2-${index}`, port };
    return addUsbConnector(sim, { name: `J${index}`, controller: block, vbus: new Net('vbus', true), usb2 });
  });

  const portSpeed = hasTranslator ? (index) => model.speedOf(index) : undefined;
  const probe = (device) =>
    addEhciHost(device, { registers: mapRegisters(device), interrupt: getInterrupt(device), portSpeed });
  const kernel = new Kernel(sim, options);
  const regs = [{ address: BASE, size: 0x100 }];
  const device = kernel.addDevice({ name: 'ehci', driver: { name: 'ehci', probe }, regs, interrupts: [{ line }] });
  /** Lets two seconds pass, and lists what is enumerated then. */
  const tree = () => {
    kernel.run(2e6);
    return usbDevices(kernel).map(({ port, speed, product }) => `${port} ${speed} ${product.split(' ')[1]}`);
  };
  const operational = {
    read: (register) => register.decode(model.read(0x10 + register.offset, 32)),
    write: (register, values) => model.write(0x10 + register.offset, 32, register.encode(values)),
  };
  return { sim, kernel, device, a, b, ready, tree, operational };
}
