import { getClock } from '@sdk/clock';
import {
  DeviceError,
  getInterrupt,
  getRange,
  hex,
  mapRegisters,
  referenceTo,
  requestInterrupt,
  treeEdit,
} from '@sdk/core';
import type { Device, Driver, Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { USB_CTRL0, USB_CTRL1, USB_WAKEUP_CTRL } from './registers.js';

const FIXED = 'fsl,permanently-attached';
const NO_POWER_CONTROL = 'fsl,disable-port-power-control';
const OVER_CURRENT_LOW = 'fsl,over-current-active-low';
export const POWER_LOW = 'fsl,power-active-low';
const FLAGS = [FIXED, NO_POWER_CONTROL, OVER_CURRENT_LOW, POWER_LOW];

const coreOf = (node: DtNode) => node.children.find(({ compatible }) => compatible.includes('snps,dwc3'));

function probe(device: Device): void {
  const node = device.requireNode();
  const wakeUpRegs = mapRegisters(device);
  const regs = getRange(device, { index: 1, optional: true }) && mapRegisters(device, { index: 1 });
  getClock(device, 'hsio').enable();
  getClock(device, 'suspend').enable();
  const wakeUp = getInterrupt(device);

  const core = coreOf(node);
  if (!core) {
    throw DeviceError.of('ENODEV', {
      id: 'resource-not-listed',
      message: `${node.name} has no child that is compatible with "snps,dwc3"`,
      at: node.children[0] ? { node: node.children[0], property: 'compatible' } : { node },
      fix: 'describe the core in a child with compatible = "snps,dwc3"',
    });
  }
  const flag = (name: string) => Number(node.has(name));
  regs?.modify(USB_CTRL0, {
    usb2Fixed: flag(FIXED),
    usb3Fixed: flag(FIXED),
    portPowerControl: 1 - flag(NO_POWER_CONTROL),
  });
  regs?.modify(USB_CTRL1, { overCurrentLow: flag(OVER_CURRENT_LOW), powerLow: flag(POWER_LOW) });
  if (!core.enabled) {
    throw DeviceError.of('ENODEV', {
      id: 'supplier-disabled',
      message: `${node.name} is enabled, and fails since its core, ${core.name}, is disabled`,
      at: { node: core, property: 'status' },
      fix: `set status = "okay" on ${referenceTo(core)}, or disable ${referenceTo(node)} too`,
      candidates: [[treeEdit.enable(core)]],
    });
  }
  requestInterrupt(device, wakeUp, () => true);
  wakeUpRegs.modify(USB_WAKEUP_CTRL, { sources: 0, enable: 0 });
}

/** The glue's flags on its core, or without their prefix as the i.MX8M Mini spells them, or with no registers to go to. */
function* ignoredFlags(device: Device): Iterable<Finding> {
  const node = device.requireNode();
  const common = { id: 'imx-usb-flag-ignored', severity: 'warning', affects: [node] } as const;
  for (const flag of FLAGS) {
    if (node.has(flag)) {
      if (device.status !== 'bound' || getRange(device, { index: 1, optional: true })) continue;
      const message = `${flag} has no effect, since reg of ${node.name} lacks the second range, which has its register`;
      yield { ...common, message, at: { node, property: 'reg' }, fix: "add the glue's range to reg" };
      continue;
    }
    for (const holder of [node, coreOf(node)]) {
      const property = [flag, flag.replace('fsl,', '')].find((name) => holder?.has(name));
      if (!holder || !property) continue;
      yield {
        ...common,
        message: `nothing reads ${property} on ${holder.name}: this chip takes ${flag} on the glue, ${node.name}`,
        at: { node: holder, property },
        fix: `replace it with ${flag} on ${referenceTo(node)}`,
        candidates: [[treeEdit.delete(holder, property), treeEdit.set(node, flag)]],
      };
    }
  }
}

/** The core sees RAM at the CPU's addresses, and Linux gives it others if dma-ranges has an offset. */
function* dmaOffset(node: DtNode): Iterable<Finding> {
  const cells = node.cells('dma-ranges') ?? [];
  const [bus = 0, cpu = 0] = cells;
  if (cells.length !== 3 || bus === cpu) return;
  yield {
    id: 'imx-usb-dma-offset',
    severity: 'error',
    message: `dma-ranges of ${node.name} puts the RAM at ${hex(cpu)} at ${hex(bus)} for its core, which has no such offset`,
    at: { node, property: 'dma-ranges' },
    affects: [node],
    fix: 'set dma-ranges = <0x40000000 0x40000000 0xc0000000>',
    candidates: [[treeEdit.set(node, 'dma-ranges', [0x4000_0000, 0x4000_0000, 0xc000_0000])]],
  };
}

/** The wrapper of a DWC3 core on the i.MX8M Plus. The core, its child, probes after it. */
export const dwc3GlueDriver: Driver = {
  name: 'imx8mp-dwc3',
  compatible: ['fsl,imx8mp-dwc3'],
  kconfig: { symbols: ['USB_DWC3_IMX8MP'] },
  properties: FLAGS,
  probe,
  audit: (device) => [...ignoredFlags(device), ...dmaOffset(device.requireNode())],
  logMessages: () => import('./log-messages.js'),
};
