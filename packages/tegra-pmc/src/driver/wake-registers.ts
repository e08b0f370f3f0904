import { DeviceError, ProbeDeferral, referenceTo, treeEdit, type Device } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

const PROPERTY = 'nvidia,pmc';

/** Platform devices that no driver ever gives its data. */
const WITHOUT_DRIVER_DATA = /-apbmisc$|-flowctrl$|^simple-bus$/;

const isPmc = ({ compatible }: DtNode) => compatible.some((name) => name.endsWith('-pmc'));

const isPlatformDevice = ({ compatible, enabled, parent }: DtNode) =>
  enabled && compatible.length > 0 && (!parent?.parent || parent.compatible.includes('simple-bus'));

/**
 * Waits for the device that `nvidia,pmc` names, as Tegra210's pad controller does for the PMC's USB wake-up registers.
 * Where that is not the PMC, the probe goes on without them once the device has a driver, and so may never go on.
 */
export function awaitWakeRegisters(device: Device): void {
  const node = device.requireNode();
  const supplier = node.tree.byPhandle(node.u32(PROPERTY) ?? 0);
  if (!supplier) return device.log('warning', `${PROPERTY} is missing`);
  const at = { node, property: PROPERTY };
  const isDevice = isPlatformDevice(supplier);
  const neverBinds = isDevice && supplier.compatible.some((name) => WITHOUT_DRIVER_DATA.test(name));
  if (isDevice && !neverBinds && device.kernel.topology.ownerOf(supplier)?.status !== 'bound' && supplier !== node) {
    throw new ProbeDeferral({ supplier, noun: 'PMC', via: at });
  }
  if (isPmc(supplier)) return;

  const pmc = node.tree.nodesByProperty().get('compatible')?.find(isPmc);
  const isStuck = neverBinds || supplier === node;
  const effect = isStuck ? `${node.name} waits for ever for a driver to bind to it` : 'USB cannot wake the board';
  const finding = {
    id: 'wrong-syscon',
    message: `${PROPERTY} names ${supplier.name}, which is not the PMC, so ${effect}`,
    at,
    fix: `point ${PROPERTY} at ${pmc ? referenceTo(pmc) : "the PMC's node"}`,
    candidates: pmc && [[treeEdit.set(node, PROPERTY, [pmc])]],
  };
  if (isStuck) throw DeviceError.of('EPROBE_DEFER', finding);
  device.report({ ...finding, severity: 'warning' });
}
