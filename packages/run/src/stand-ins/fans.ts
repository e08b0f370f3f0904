import { DeviceError, siteOf, treeEdit, type Device } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Run } from '../run.js';

const FULL_SPEED = 255;
const LEVEL_TRIGGERS = 0xc;

/** What the driver of a PWM fan needs, beside its PWM. */
export function checkFan(device: Device, { kernel }: Run): void {
  const node = device.requireNode();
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

function checkCoolingLevels(node: DtNode): void {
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
