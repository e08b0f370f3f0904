import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, refusedI2cAddress, type Rule, type Run } from '@sdk/run';

const USB_DEVICE = /^usb[\da-f]{1,4},[\da-f]{1,4}$/;

/** Chips on an I2C or USB bus that Linux passes over: at an address that is none, or that the chip before them has. */
function* check(run: Run): Iterable<Finding> {
  for (const bus of enabledWith(run, '#size-cells')) {
    if (bus.children.length === 0 || bus.u32('#size-cells') !== 0) continue;
    for (const node of bus.children) {
      const finding = isOnUsbPortZero(node) ? noSuchPort(node) : refusedI2cAddress(node);
      if (finding) yield finding;
    }
  }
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

export const refusedBusAddresses: Rule = { check };
