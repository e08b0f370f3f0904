import { Kernel } from '@sdk/core';
import { genericEhciDriver } from '@sdk/ehci';
import { Net, Simulator } from '@sdk/sim';
import { usbDevices } from '@sdk/usb';
import { genericOhciDriver } from './index.js';
import { buildHostPair } from './model/index.js';

const BLOCKS = {
  ehci: { regs: [{ address: 0x1000_0000, size: 0x100 }], interrupts: [{ line: 40 }] },
  ohci: { regs: [{ address: 0x1000_0400, size: 0x100 }], interrupts: [{ line: 41 }] },
};

/** A pair with one connector. Only the controllers in `enabled` get a device, and nothing has probed yet. */
export function bench({ enabled = ['ohci'], memoryBase = 0x8000_0000, kernel: options = {} } = {}) {
  const sim = new Simulator({ memoryBase });
  const ready = new Net('PHY clock', true);
  const [ehci, ohci] = Object.entries(BLOCKS).map(([name, wires]) => ({
    block: sim.addBlock({ name, ...wires }),
    ready,
  }));
  const carrier = { nodeOf: () => undefined, rail: () => undefined, pin: () => undefined };
  const socket = buildHostPair({ ehci, ohci }).addConnector(carrier, { name: 'J1', vbus: new Net('vbus', true) });

  const kernel = new Kernel(sim, { drivers: [genericEhciDriver, genericOhciDriver], ...options });
  const add = (name) => kernel.addDevice({ name: `generic-${name}`, ...BLOCKS[name] });
  const devices = Object.fromEntries(enabled.map((name) => [name, add(name)]));
  /** Lets two seconds pass, and lists what is enumerated then. */
  const tree = () => {
    kernel.run(2e6);
    return usbDevices(kernel).map(
      ({ controller, speed, product }) => `${controller.name.slice(-4)} ${speed} ${product.split(' ')[1]}`,
    );
  };
  const model = ohci.block.mapped[0].target;
  const regs = {
    read: (register) => register.decode(model.read(register.offset, 32)),
    write: (register, values) => model.write(register.offset, 32, register.encode(values)),
  };
  return { sim, kernel, devices, add, socket, ready, tree, regs, interrupt: ohci.block.interrupt() };
}
