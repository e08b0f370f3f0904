import { getClock } from '@sdk/clock';
import { DeviceError, mapRegisters, ProbeDeferral, requireRangeOrCrash, siteOf, treeEdit } from '@sdk/core';
import type { Device, Driver, Kernel, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getReset } from '@sdk/reset';
import { FUSES, type FuseName } from './registers.js';

const CHIPS = ['tegra124', 'tegra132', 'tegra210', 'tegra186', 'tegra194', 'tegra234'];
const CHIP_ID = /^nvidia,tegra\d+-(apb)?misc$/;

/** `read` is missing where the driver has bound without its clock. */
interface RunningFuses {
  readonly device: Device;
  readonly read: ((name: FuseName) => number) | undefined;
}

const RUNNING: Service<{ fuses?: RunningFuses }, Kernel> = { name: 'tegra-fuse.running', create: () => ({}) };

/** The fuses of the chips whose XUSB pad controller reads its calibration from them: Tegra124 and later. */
export const fuseDriver: Driver = {
  name: 'tegra-fuse',
  kconfig: { symbols: [], needsChip: true },
  compatible: CHIPS.map((chip) => `nvidia,${chip}-efuse`),
  probe(device) {
    requireRangeOrCrash(device);
    const regs = mapRegisters(device);
    // Linux reads the fuses before any probe, while the bootloader's clock still runs.
    regs.read(FUSES['xusb-pad-calibration']);
    const clock = getClock(device, { name: 'fuse', optional: true });
    const reset = getReset(device, { name: 'fuse', optional: true });
    device.pm.enable({ resume: (scope) => void clock?.source.users.use(scope) });
    const awake = <T>(action: () => T): T => {
      device.pm.get();
      try {
        return action();
      } finally {
        device.pm.put();
      }
    };
    if (reset) awake(() => reset.pulse());

    const slot = device.kernel.service(RUNNING);
    const read = (name: FuseName) => awake(() => regs.read(FUSES[name]).value);
    slot.fuses = { device, read: clock && !clock.source.ops.isNull ? read : undefined };
    device.onRelease(() => (slot.fuses = undefined));
  },
};

/**
 * One word of the fuses, which no phandle leads to. Defers until their driver has bound with its clock.
 * Undefined where the fuses are assumed, or the tree is an excerpt with neither them nor the chip ID.
 */
export function readFuse(device: Device, name: FuseName): number | undefined {
  device.step(`read fuse ${name}`);
  const { fuses } = device.kernel.service(RUNNING);
  if (!fuses) return awaitFuses(device);
  if (!fuses.read) throw unclocked(device, fuses.device.requireNode());
  device.dependOn(fuses.device);
  return fuses.read(name);
}

function awaitFuses(reader: Device): undefined {
  const { devices, options } = reader.kernel;
  if (!options.drivers?.includes(fuseDriver)) return undefined;
  const all = [...devices];
  const matching = all.filter(({ compatible }) => compatible.some((one) => fuseDriver.compatible?.includes(one)));
  const supplier = matching.find(({ status }) => status !== 'disabled') ?? matching[0];
  if (supplier?.status === 'bound') return undefined;
  if (supplier) {
    const via = reader.node && { node: reader.node };
    throw new ProbeDeferral({ supplier: supplier.node ?? supplier.name, noun: 'calibration', via });
  }
  const chipId = all.find(({ compatible }) => compatible.some((one) => CHIP_ID.test(one)))?.node;
  if (chipId) throw undescribed(reader, chipId);
  return undefined;
}

function unclocked(reader: Device, node: DtNode): DeviceError {
  const { topology } = reader.kernel;
  const clock = topology.linksOf(node).find(({ kind, name }) => kind === 'clock' && name === 'fuse');
  if (clock && topology.disabledAncestorOf(clock.provider)) {
    return new ProbeDeferral({ supplier: clock.provider, noun: 'clock', via: siteOf(node, clock) });
  }
  const isMisnamed = node.has('clocks') && !node.strings('clock-names')?.includes('fuse');
  const property = isMisnamed ? 'clock-names' : 'clocks';
  return DeviceError.of('EPROBE_DEFER', {
    id: 'fuses-unreadable',
    message: `${node.name} gets no clock named "fuse", so ${reader.node?.name ?? reader.name} waits for ever for its calibration`,
    at: { node, property },
    fix: isMisnamed ? 'set clock-names = "fuse"' : 'put the chip\'s …_CLK_FUSE in clocks, and name it "fuse"',
    candidates: [[isMisnamed ? treeEdit.set(node, property, 'fuse') : treeEdit.restore(node, property)]],
  });
}

/** The fuses are on the bus of the chip ID, where a node with their name may have lost its `compatible`. */
function undescribed(reader: Device, { parent, tree }: DtNode): DeviceError {
  const node = parent?.children.find(({ baseName }) => /^e?fuse$/.test(baseName));
  const right = fuseDriver.compatible?.find((name) => tree.root.compatible.some((chip) => name === `${chip}-efuse`));
  const problem = node ? `no driver binds to ${node.name}` : 'the tree has no node for the fuses';
  return DeviceError.of('EPROBE_DEFER', {
    id: 'fuses-unreadable',
    message: `${problem}, so ${reader.node?.name ?? reader.name} waits for ever for its calibration`,
    at: node && { node, property: 'compatible' },
    fix: node && right ? `set compatible = "${right}"` : "keep the fuse node as the chip's own file has it",
    candidates: node && right ? [[treeEdit.set(node, 'compatible', right)]] : [],
  });
}
