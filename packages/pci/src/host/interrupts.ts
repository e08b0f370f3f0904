import { DeviceError, listOf, readTree, resolveInterrupt } from '@sdk/core';
import type { Device, InterruptLine, RegisterWindow } from '@sdk/core';
import { mapInterrupt } from '@sdk/dt';
import { splitAddress, swizzle } from '../address.js';
import { CAPABILITY, MSI_ADDRESS, MSI_ADDRESS_HIGH, MSI_CONTROL, MSI_DATA } from '../registers/capabilities.js';
import { MSIX_CONTROL, MSIX_ENTRY, MSIX_TABLE } from '../registers/capabilities.js';
import { COMMAND, INTERRUPT } from '../registers/header.js';
import { findCapability } from './capabilities.js';
import { externalMsi } from './external-msi.js';
import { pciFunctionOf, type PciFunction } from './function.js';
import type { MsiVectors } from './msi-vectors.js';

/** How a function signals its interrupts. */
export type PciInterruptKind = 'msix' | 'msi' | 'intx';

/** Which kinds of interrupt a driver accepts, and how many vectors it wants. */
export interface PciInterruptRequest {
  /** Tried in this order; MSI-X, MSI and then INTx unless given. */
  readonly kinds?: readonly PciInterruptKind[];
  /** At most this many; 1 unless given. Only MSI-X gives several. */
  readonly count?: number;
}

/** The interrupts that a function was given. */
export interface PciInterrupts {
  readonly kind: PciInterruptKind;
  /** For `requestInterrupt`. Request INTx as shared. */
  readonly lines: readonly [InterruptLine, ...InterruptLine[]];
}

/** Sets up the best kind of interrupt that an enabled function and its host have, until `device` is released. */
export function getPciInterrupts(device: Device, request: PciInterruptRequest = {}): PciInterrupts {
  const { kinds = ['msix', 'msi', 'intx'], count = 1 } = request;
  const owner = pciFunctionOf(device);
  for (const kind of kinds) {
    const [first, ...others] = kind === 'intx' ? routeIntx(device, owner) : enableMessages(device, owner, kind, count);
    if (!first) continue;
    owner.config.modify(COMMAND, { intxDisable: Number(kind !== 'intx') });
    return { kind, lines: [first, ...others] };
  }
  const { node } = owner.controller;
  if (!node || !kinds.includes('intx') || owner.config.read(INTERRUPT).pin === 0) {
    throw new DeviceError('ENOSPC', `${owner.name} can have no ${listOf(kinds, 'or')} interrupt`);
  }
  throw DeviceError.of('EINVAL', {
    id: 'pci-intx-unrouted',
    message: `${owner.name} needs INTx, which no entry of interrupt-map routes`,
    at: { node, property: 'interrupt-map' },
    fix: "give interrupt-map an entry for it; with interrupt-map-mask = <0 0 0 0>, one entry serves every card's pins",
  });
}

function enableMessages(device: Device, owner: PciFunction, kind: 'msi' | 'msix', count: number): InterruptLine[] {
  const msi = owner.host.usesTreeMsi ? externalMsi(owner.controller, owner.requesterId) : owner.host.msi;
  const capability = msi && findCapability(owner.config, CAPABILITY[kind]);
  if (!msi || !capability) return [];
  return kind === 'msi' ? enableMsi(device, capability, msi) : enableMsix(device, capability, msi, count);
}

function enableMsi(device: Device, capability: RegisterWindow, msi: MsiVectors): InterruptLine[] {
  const [low, high] = splitAddress(msi.address);
  const { wide } = capability.read(MSI_CONTROL);
  if (high !== 0 && !wide) return [];
  const interrupt = msi.allocate(device);
  capability.writeRaw(MSI_ADDRESS, low);
  if (wide) capability.writeRaw(MSI_ADDRESS_HIGH, high);
  capability.writeRaw(wide ? MSI_DATA : MSI_DATA.at(MSI_ADDRESS_HIGH.offset), interrupt.line);
  capability.modify(MSI_CONTROL, { enable: 1, log2Enabled: 0 });
  device.onRelease(() => capability.modify(MSI_CONTROL, { enable: 0 }));
  return [interrupt];
}

function enableMsix(device: Device, capability: RegisterWindow, msi: MsiVectors, count: number): InterruptLine[] {
  const [low, high] = splitAddress(msi.address);
  const { bar, units8 } = capability.read(MSIX_TABLE);
  const table = pciFunctionOf(device).mapBar(device, bar);
  const length = Math.min(count, capability.read(MSIX_CONTROL).lastVector + 1);
  const lines = Array.from({ length }, () => msi.allocate(device));
  capability.modify(MSIX_CONTROL, { enable: 1, maskAll: 1 });
  device.onRelease(() => capability.modify(MSIX_CONTROL, { enable: 0 }));
  lines.forEach(({ line }, index) => {
    const { io } = table.at(units8 * 8 + index * MSIX_ENTRY.size);
    io.write(MSIX_ENTRY.address, 32, low);
    io.write(MSIX_ENTRY.addressHigh, 32, high);
    io.write(MSIX_ENTRY.data, 32, line);
    io.write(MSIX_ENTRY.masked, 32, 0);
  });
  capability.modify(MSIX_CONTROL, { maskAll: 0 });
  return lines;
}

/** Swizzles the pin at each bridge, up to the first whose node has an `interrupt-map`. */
function routeIntx(device: Device, owner: PciFunction): InterruptLine[] {
  let pin = owner.config.read(INTERRUPT).pin - 1;
  if (pin < 0) return [];
  let below = owner;
  for (; below.parent && !below.parent.node?.has('interrupt-map'); below = below.parent) {
    pin = swizzle(pin, below.address.device);
  }
  const nexus = below.parent?.node ?? owner.controller.node;
  const unitAddress = [below.requesterId << 8, 0, 0];
  const hasMap = nexus?.has('interrupt-map') && nexus.u32('#interrupt-cells') === 1;
  const target = nexus && hasMap && readTree(() => mapInterrupt(nexus, unitAddress, [pin + 1]));
  if (!nexus || !target) return owner.host.fallbackIntx ? [owner.host.fallbackIntx] : [];
  return [
    resolveInterrupt(device, nexus, { ...target, index: 0, name: undefined, property: 'interrupt-map', cell: 0 }),
  ];
}
