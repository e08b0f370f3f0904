import {
  DeviceError,
  getInterrupt,
  requestInterrupt,
  siteOf,
  treeEdit,
  type Device,
  type InterruptLine,
} from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed } from '../devices.js';
import type { Run } from '../run.js';

const FULL_SPEED = 255;
const PULSES = 'pulses-per-revolution';
const LEVEL_TRIGGERS = 0xc;

/** What the driver of a PWM fan needs, beside its PWM. */
export function checkFan(device: Device, run: Run): void {
  const { kernel } = run;
  const node = device.requireNode();
  if (!run.vendorKernel?.hasOwnPartDrivers) claimTachometers(device);
  checkCoolingLevels(node);
  for (const link of kernel.topology.linksOf(node)) {
    const { kind, provider, args } = link;
    // The last of several cells is the trigger.
    const trigger = args.slice(1).at(-1) ?? 0;
    if (kind !== 'interrupt' || !provider.has('gpio-controller') || !(trigger & LEVEL_TRIGGERS)) continue;
    const cell = link.cell + args.length - Number(link.property === 'interrupts');
    device.report({
      id: 'wrong-trigger',
      severity: 'warning',
      message: `${node.name} counts an interrupt as one pulse of its tachometer, but a level fires again and again while it lasts`,
      at: siteOf(node, link),
      affects: [node],
      fix: 'change the trigger to IRQ_TYPE_EDGE_FALLING',
      candidates: [[treeEdit.replaceCells(node, link.property, cell, [{ macro: 'IRQ_TYPE_EDGE_FALLING', value: 2 }])]],
    });
  }
}

/** Linux counts the interrupts up to the first that it cannot map, and takes each for itself alone. */
function claimTachometers(device: Device): void {
  const node = device.requireNode();
  const { topology } = device.kernel;
  const links = topology.linksOf(node).filter(({ kind }) => kind === 'interrupt');
  const pulses = node.cells(PULSES) ?? [];
  for (const { index, provider } of links) {
    const interrupt = isAssumed(topology.ownerOf(provider)) ? undefined : mapped(device, index);
    if (interrupt === null) return;
    // Nothing turns the fan here, so a level would never end.
    if (interrupt?.trigger.startsWith('edge')) requestInterrupt(device, interrupt, () => true);
    if (pulses.length < links.length || pulses[index] !== 0) continue;
    throw DeviceError.of('EINVAL', {
      id: 'invalid-value',
      message: `${node.name} cannot work out a speed from 0 pulses in each revolution`,
      at: { node, property: PULSES, cell: index },
      fix: "give the number from the fan's data sheet, which is 2 for most",
      candidates: [[treeEdit.replaceCells(node, PULSES, index, [2])]],
    });
  }
}

/** Null for a bad specifier, which the stand-in for interrupts reports. */
function mapped(device: Device, index: number): InterruptLine | null {
  try {
    return getInterrupt(device, { index });
  } catch (error) {
    if (DeviceError.is(error) && error.finding) return null;
    throw error;
  }
}

function checkCoolingLevels(node: DtNode): void {
  const length = node.property('cooling-levels')?.bytes.length;
  if (length !== undefined && (length === 0 || length % 4 !== 0)) {
    throw DeviceError.of('EINVAL', {
      id: 'invalid-value',
      message: `cooling-levels of ${node.name} is not a list of one or more cells`,
      at: { node, property: 'cooling-levels' },
      fix: `list the duty of each level in angle brackets, from 0 to ${FULL_SPEED}`,
      candidates: [[treeEdit.restore(node, 'cooling-levels')]],
    });
  }
  const levels = node.cells('cooling-levels') ?? [];
  const cell = levels.findIndex((level) => level > FULL_SPEED);
  if (cell < 0) return;
  throw DeviceError.of('EINVAL', {
    id: 'invalid-value',
    message: `${node.name} has the cooling level ${levels[cell]}, but full speed is ${FULL_SPEED}`,
    at: { node, property: 'cooling-levels', cell },
    fix: `give each level as a duty from 0 to ${FULL_SPEED}`,
  });
}
