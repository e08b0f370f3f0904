// The PMIC is assumed. These are the ways in which the PHY waits for it in vain, which the tree alone shows.
import { DeviceError, treeEdit, type Device } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getRegulator, type Regulator } from '@sdk/regulator';

const POWER_SUPPLY = 'usb0_vbus_power-supply';
const DRIVE_VBUS = 'x-powers,drive-vbus-en';

const isRegulator = (node: DtNode) => node.properties.some(({ name }) => name.startsWith('regulator-'));
const isPowerSupply = (node: DtNode) => node.compatible.some((name) => name.endsWith('-power-supply'));

/** Waits for the PMIC's USB input, if the node names one to sense VBUS by. */
export function getPowerSupply(device: Device): void {
  const { node } = device;
  if (!node?.has(POWER_SUPPLY)) return;
  const supply = node.tree.byPhandle(node.u32(POWER_SUPPLY) ?? 0);
  if (supply && !isRegulator(supply)) return void getRegulator(device, 'usb0_vbus_power');
  throw DeviceError.of(supply ? 'EPROBE_DEFER' : 'ENODEV', {
    id: 'sunxi-vbus-wrong-kind',
    message: `${POWER_SUPPLY} takes the PMIC's USB power supply, which senses VBUS, and ${supply ? `${supply.name} is a regulator` : 'names no node'}`,
    at: { node, property: POWER_SUPPLY },
    fix: "name the PMIC's usb-power node here, and the regulator that switches VBUS in usb0_vbus-supply",
    candidates: node.has('usb0_vbus-supply') ? [] : [[treeEdit.rename(node, POWER_SUPPLY, 'usb0_vbus-supply')]],
  });
}

/** The switch of a port's VBUS. Linux goes on without it after any error but a deferral. */
export function getVbus(device: Device, port: number): Regulator | undefined {
  const name = `usb${port}_vbus`;
  if (device.node) checkRegisters(device.node, `${name}-supply`);
  try {
    return getRegulator(device, { name, optional: true });
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    if (error.finding) device.report(error.finding);
    return undefined;
  }
}

function checkRegisters(node: DtNode, property: string): void {
  const rail = node.tree.byPhandle(node.u32(property) ?? 0);
  if (rail && isPowerSupply(rail)) {
    throw DeviceError.of('EPROBE_DEFER', {
      id: 'sunxi-vbus-wrong-kind',
      message: `${property} takes the regulator that switches VBUS, and ${rail.name} is a power supply, which only senses it`,
      at: { node, property },
      fix: `name the regulator here, and ${rail.name} in ${POWER_SUPPLY}`,
      candidates: node.has(POWER_SUPPLY) ? [] : [[treeEdit.rename(node, property, POWER_SUPPLY)]],
    });
  }
  const pmic = rail?.name === 'drivevbus' && rail.enabled ? rail.parent?.parent : undefined;
  if (!pmic?.compatible.some((name) => name.startsWith('x-powers,')) || pmic.has(DRIVE_VBUS)) return;
  throw DeviceError.of('EPROBE_DEFER', {
    id: 'sunxi-drivevbus-off',
    message: `${pmic.name} makes its drivevbus regulator only if it has ${DRIVE_VBUS}, so ${node.name} waits for ever`,
    at: { node: pmic, property: DRIVE_VBUS },
    related: [{ at: { node, property }, message: 'the PHY asks for it here' }],
    fix: `add ${DRIVE_VBUS} to ${pmic.name}, if its N_VBUSEN pin switches VBUS`,
    candidates: [[treeEdit.set(pmic, DRIVE_VBUS)]],
  });
}
