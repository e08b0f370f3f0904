import { hex, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, type Bench } from '../bench.js';

const LAST_7_BIT = 0x7f;
const LAST_8_BIT = 0xff;
const USB_DEVICE = /^usb[\da-f]{1,4},[\da-f]{1,4}$/;

/** Chips on an I2C or USB bus that Linux passes over: at an address that is none, or that the chip before them has. */
export function* refusedBusAddresses(bench: Bench): Iterable<Finding> {
  for (const bus of enabledWith(bench, '#size-cells')) {
    if (bus.children.length === 0 || bus.u32('#size-cells') !== 0) continue;
    if (bus.baseName !== 'i2c') {
      yield* bus.children.filter(isOnUsbPortZero).map(noSuchPort);
      continue;
    }
    const owners = new Map<number, DtNode>();
    for (const node of bus.children) {
      const address = node.enabled && node.compatible.length > 0 ? node.u32('reg') : undefined;
      if (address === undefined) continue;
      if (address > LAST_7_BIT && address <= LAST_8_BIT) yield shifted(node, address);
      const first = owners.get(address);
      if (!first) {
        owners.set(address, node);
        continue;
      }
      yield {
        id: 'bus-address-conflict',
        severity: 'warning',
        message: `${first.name} and ${node.name} are both at ${hex(address)} on ${bus.name}, so Linux refuses ${node.name} with EBUSY`,
        at: { node, property: 'reg' },
        related: [{ at: { node: first, property: 'reg' }, message: `${first.name} has the address here` }],
        affects: [node],
        fix: 'disable the one that is not fitted, or correct its address',
      };
    }
  }
}

/** Data sheets often give the address with the read/write bit. */
function shifted(node: DtNode, address: number): Finding {
  return {
    id: 'invalid-value',
    severity: 'warning',
    message: `${hex(address)} is not a 7-bit I2C address, so Linux refuses ${node.name} with EINVAL`,
    at: { node, property: 'reg' },
    affects: [node],
    fix: `leave the read/write bit out: set reg = <${hex(address >> 1)}>, and the unit address to match`,
  };
}

const isOnUsbPortZero = (node: DtNode) =>
  USB_DEVICE.test(node.compatible[0] ?? '') && node.enabled && node.u32('reg') === 0;

function noSuchPort(node: DtNode): Finding {
  return {
    id: 'invalid-value',
    severity: 'warning',
    message: `USB ports count from 1, so Linux matches ${node.name} with no device, and leaves its supplies and its reset alone`,
    at: { node, property: 'reg' },
    affects: [node],
    fix: 'set reg, and the unit address, to the number of the port as lsusb -t shows it',
  };
}
