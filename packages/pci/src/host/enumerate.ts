import { RegisterWindow } from '@sdk/core';
import { DEVICE_CAPABILITIES, DEVICE_CONTROL } from '../registers/capabilities.js';
import { BUSES, HEADER_TYPE, ID } from '../registers/header.js';
import { digits, PciFunction } from './function.js';
import type { PciHost } from './host.js';

const DEVICES = 32;
const FUNCTIONS = 8;
const NO_VENDOR = [0, 0xffff];

/** Finds every function, depth first, and numbers the buses on the way. */
export function enumerate(host: PciHost): void {
  const { firstBus, lastBus } = host.bridge;
  let lastUsed = firstBus;

  const scanBelow = (parent: PciFunction | undefined, bus: number): void => {
    const found = parent?.children ?? host.functions;
    found.push(...scanBus(host, parent, bus));
    const bridges = found.filter(({ isBridge }) => isBridge);
    // Numbers left from before would make two bridges claim one bus.
    for (const { config } of bridges) config.write(BUSES, {});
    for (const bridge of bridges) {
      if (lastUsed >= lastBus) return reportNoBus(host, bridge);
      const secondary = ++lastUsed;
      bridge.config.write(BUSES, { primary: bus, secondary, subordinate: lastBus });
      scanBelow(bridge, secondary);
      bridge.config.modify(BUSES, { subordinate: lastUsed });
    }
  };
  scanBelow(undefined, firstBus);
  for (const root of host.functions) setPayload(root, smallestPayload(root));
}

function scanBus(host: PciHost, parent: PciFunction | undefined, bus: number): PciFunction[] {
  const found: PciFunction[] = [];
  // A link has one device at its far end, which may answer to every number.
  for (let device = 0; device < (parent?.isDownstreamPort ? 1 : DEVICES); device++) {
    for (let number = 0; number < FUNCTIONS; number++) {
      const address = { bus, device, function: number };
      const io = host.configAt(address);
      const config = io && new RegisterWindow(host.device, io);
      const isThere = config && !NO_VENDOR.includes(config.read(ID).vendor);
      if (isThere) {
        const each = new PciFunction(host, parent, address, config);
        const ids = `${digits(each.vendorId, 4)}:${digits(each.deviceId, 4)}`;
        host.device.log('info', `${each.name} is ${ids}, of class ${digits(each.classCode, 6)}`);
        found.push(each);
      }
      if (number === 0 && !(isThere && config.read(HEADER_TYPE).multiFunction)) break;
    }
  }
  return found;
}

function smallestPayload({ express, children }: PciFunction): number {
  return Math.min(express?.read(DEVICE_CAPABILITIES).maxPayload ?? 0, ...children.map(smallestPayload));
}

function setPayload({ express, children }: PciFunction, maxPayload: number): void {
  express?.modify(DEVICE_CONTROL, { maxPayload });
  for (const child of children) setPayload(child, maxPayload);
}

function reportNoBus({ device, bridge }: PciHost, starved: PciFunction): void {
  device.report({
    id: 'pci-bus-range-short',
    severity: 'error',
    message: `bus-range ends at bus ${bridge.lastBus}, which leaves no number for the bus behind ${starved.name}`,
    at: device.node && { node: device.node, property: 'bus-range' },
    fix: 'set bus-range = <0x0 0xff>',
  });
}
