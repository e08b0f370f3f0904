import { DeviceError, listOf, type Device, type Finding } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { getRegulator, type Regulator } from '@sdk/regulator';
import { suppliesFor, type PortNode } from '../binding.js';
import type { PcieVariant } from '../variants.js';
import type { Mistake } from './mistakes/ports.js';

const propertyOf = (supply: string) => `${supply}-supply`;

function missing(node: DtNode, wanted: readonly string[], absent: readonly string[], outcome: string): Mistake {
  const [first = ''] = absent;
  const others = node.properties.map(({ name }) => name).filter((name) => !wanted.includes(name));
  // Supplies that other chips have differ by a letter or two, and stock boards still carry them.
  const typo = node.deletionOf(first) ? undefined : closestName(first, others);
  return {
    id: 'pcie-tegra-supply-missing',
    message: `${node.name} has no ${listOf(absent, 'or')}, ${outcome}`,
    at: { node, property: first },
    fix: `add ${listOf(absent)}, even for a rail that is always on${typo ? ` (is ${typo} meant to be it?)` : ''}`,
  };
}

/** Whether only this node's driver would ever switch the rail on. */
function dependsOn(node: DtNode, property: string): boolean {
  const rail = node.tree.byPhandle(node.u32(property) ?? 0);
  if (!rail || rail.has('regulator-always-on')) return false;
  if (rail.compatible.includes('regulator-fixed') && !rail.has('gpio') && !rail.has('gpios')) return false;
  const names = (other: DtNode) =>
    other.properties.some(({ name }) => name.endsWith('-supply') && other.u32(name) === rail.phandle);
  return !node.tree.nodes().some((other) => other !== node && other.enabled && names(other));
}

function fallback(node: DtNode, wanted: readonly string[], absent: readonly string[], old: readonly string[]): Finding {
  if (old.every((name) => node.has(propertyOf(name)))) {
    return {
      id: 'pcie-tegra-old-supplies',
      severity: 'warning',
      message: `${node.name} names its supplies as the first binding did`,
      at: { node, property: propertyOf(old[0] ?? '') },
      fix: `replace them with ${listOf(wanted)}`,
    };
  }
  return {
    ...missing(node, wanted, absent, 'so Linux falls back on the old binding, and enables none of the others'),
    severity: wanted.some((property) => dependsOn(node, property)) ? 'error' : 'warning',
  };
}

/** Unlike most drivers, this one has no dummy for a supply that is not named. */
export function getSupplies(device: Device, ports: readonly PortNode[], variant: PcieVariant): Regulator[] {
  const node = device.requireNode();
  const names = suppliesFor(ports, variant);
  const wanted = names.map(propertyOf);
  const absent = wanted.filter((property) => !node.has(property));
  if (absent.length === 0 || variant.fork) return names.map((name) => getRegulator(device, name));

  const { oldSupplies } = variant;
  if (!oldSupplies) throw DeviceError.of('ENODEV', missing(node, wanted, absent, 'and Linux needs every supply named'));
  device.report(fallback(node, wanted, absent, oldSupplies));
  return oldSupplies.map((name) => getRegulator(device, name));
}
