import { Kernel } from '@sdk/core';
import { Net, Simulator } from '@sdk/sim';
import { usbDevices } from '@sdk/usb';
import { usbGadgetPorts } from '@sdk/usb/gadget';
import { addUsbConnector } from '@sdk/usb/model';
import { expect } from 'vitest';
import { addMusb, musbOf } from './index.js';
import { JZ4770_MUSB, MusbModel } from './model/index.js';

export const PLAIN = { multipoint: true, endpoints: 6, ramBits: 11 };
export const IDS = { vendorId: 0x1209, productId: 5 };

/** A board on which to put cores, each with its own range, interrupts and connector. */
export function bench(options = {}) {
  const sim = new Simulator();
  const kernel = new Kernel(sim, options);

  function addCore(name, { silicon = JZ4770_MUSB, config = {}, glue = {}, spec = {}, grounded = false }: object = {}) {
    const slot = sim.blocks.length + 1;
    const regs = [{ address: slot << 16, size: 0x100 }];
    const interrupts = [
      { name: 'mc', line: 2 * slot },
      { name: 'id', line: 2 * slot + 1, trigger: 'edge-both' },
    ];
    const block = sim.addBlock({ name, regs, interrupts });
    const [idGrounded, transceiverReady] = [new Net('ID', grounded), new Net('transceiver', true)];
    idGrounded.onChange(() => [true, false].forEach((level) => block.interrupt('id').set(level)));
    const model = new MusbModel({
      silicon,
      time: sim.time,
      interrupt: block.interrupt(),
      idGrounded,
      transceiverReady,
    });
    block.map(0, model);
    const usb2 = { name: 'musb', port: model.port };
    const connector = addUsbConnector(sim, { name, controller: block, vbus: model.port.powered, usb2 });

    const mode = grounded ? 'host' : 'peripheral';
    const probe = (device) => void addMusb(device, { mode, ...PLAIN, ...config }, { init() {}, ...glue });
    const device = kernel.addDevice({ name, driver: { name: 'plain', probe }, regs, interrupts, ...spec });
    kernel.settle();
    return {
      ...{ device, model, connector, idGrounded, transceiverReady },
      get musb() {
        return musbOf(device);
      },
      get port() {
        return usbGadgetPorts(kernel).find(({ controller }) => controller === device);
      },
    };
  }

  /** Lets a second pass, and lists what is enumerated then. */
  const tree = () => {
    kernel.run(1e6);
    return usbDevices(kernel).map(({ port, speed }) => `${port} ${speed}`);
  };
  return { sim, kernel, addCore, tree };
}

export function hostWith(plugged, options = {}) {
  const made = bench();
  const host = made.addCore('host', { grounded: true, ...options });
  host.connector.plug(plugged);
  made.tree();
  return { ...made, host, usb: usbDevices(made.kernel)[0] };
}

/** One core as a gadget, with a cable to another as its host. */
export function gadgetWith(gadget, options = {}) {
  const made = bench();
  const host = made.addCore('host', { grounded: true });
  const peripheral = made.addCore('peripheral', options);
  peripheral.port.bind({ ...IDS, ...(Array.isArray(gadget) ? { functions: gadget } : gadget) });
  host.connector.plug(peripheral.model.plug);
  made.tree();
  return { ...made, host, peripheral, usb: usbDevices(made.kernel)[0] };
}

export const endpoint = (address, type = 'bulk', maxPacket = 512, interval = 1) => ({
  ...{ address, type, maxPacket, interval, maxBurst: 0 },
});

/** A function that leaves its endpoints to the test. Each list of endpoints is one setting of its interface. */
export function rawFunction(...settings) {
  const codes = { classCode: 0xff, subclass: 0, protocol: 0 };
  const raw = {
    events: [],
    stored: new Uint8Array(),
    at: undefined,
    interfaces: () =>
      settings.map((endpoints, alternate) => ({ number: 0, alternate, ...codes, endpoints, extra: [] })),
    start: (lookUp) => ((raw.at = lookUp), raw.events.push('start')),
    stop: () => raw.events.push('stop'),
    select: (number, alternate) => raw.events.push(`select ${number}.${alternate}`),
    suspend: (isSuspended) => raw.events.push(isSuspended ? 'suspend' : 'resume'),
    control({ request, direction }, data) {
      if (request !== 1) return 'stall';
      if (direction === 'out') raw.stored = data.slice();
      return raw.stored;
    },
  };
  return raw;
}

export const pattern = (length: number) => Uint8Array.from({ length }, (_, index) => (index * 7 + (index >> 8)) % 251);

export const failing = (failure: string, rest = {}) => expect.objectContaining({ failure, ...rest });
