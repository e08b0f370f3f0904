import { DeviceError, hex, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isI2cBus } from '../tree/queries.js';

const LAST_7_BIT = 0x7f;
const LAST_8_BIT = 0xff;

const addressOf = (node: DtNode) => (node.enabled && node.compatible.length > 0 ? node.u32('reg') : undefined);

/** Why Linux makes no device of a chip on an I2C bus: its address is none, or the chip before it has that address. */
export function refusedI2cAddress(node: DtNode): Finding | undefined {
  const bus = node.parent;
  const address = bus && isI2cBus(bus) ? addressOf(node) : undefined;
  if (!bus || address === undefined) return undefined;
  const common = { severity: 'warning', at: { node, property: 'reg' }, affects: [node] } as const;
  // Data sheets often give the address with the read/write bit.
  if (address > LAST_7_BIT && address <= LAST_8_BIT) {
    return {
      id: 'invalid-value',
      ...common,
      message: `${hex(address)} is not a 7-bit I2C address, so Linux refuses ${node.name} with EINVAL`,
      fix: `leave the read/write bit out: set reg = <${hex(address >> 1)}>, and the unit address to match`,
      candidates: [[treeEdit.replaceCells(node, 'reg', 0, [{ macro: hex(address >> 1), value: address >> 1 }])]],
    };
  }
  const first = bus.children.find((other) => addressOf(other) === address);
  if (!first || first === node) return undefined;
  return {
    id: 'bus-address-conflict',
    ...common,
    message: `${first.name} and ${node.name} are both at ${hex(address)} on ${bus.name}, so Linux refuses ${node.name} with EBUSY`,
    related: [{ at: { node: first, property: 'reg' }, message: `${first.name} has the address here` }],
    fix: 'disable the one that is not fitted, or correct its address',
  };
}

export function i2cAddressRefusal(node: DtNode): DeviceError | undefined {
  const finding = refusedI2cAddress(node);
  if (!finding) return undefined;
  const errno = finding.id === 'bus-address-conflict' ? 'EBUSY' : 'EINVAL';
  return new DeviceError(errno, finding.message, { finding: { ...finding, severity: 'error' } });
}
