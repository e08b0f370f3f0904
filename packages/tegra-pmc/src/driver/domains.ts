import { getClocks } from '@sdk/clock';
import { DeviceError, getPowerDomain, listOf, PowerDomain, providePowerDomains, Scope } from '@sdk/core';
import type { Device } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { getRegulator } from '@sdk/regulator';
import { getResets } from '@sdk/reset';
import type { PowerGate } from './power-gate.js';

/** The parent of every other domain on Tegra20 and Tegra30. It is never off, but its voltage follows the load. */
export function provideCoreDomain(device: Device, node: DtNode): void {
  if (!getRegulator(device, { name: 'core', optional: true })) {
    throw DeviceError.of('ENODEV', {
      id: 'pmc-core-supply-missing',
      message: 'the PMC has a core-domain but no core-supply, so it fails, and with it every power domain',
      at: { node: device.requireNode(), property: 'core-supply' },
      fix: 'add core-supply, naming the regulator of VDD_CORE',
    });
  }
  const domain = new PowerDomain(device, 'core');
  providePowerDomains(device, () => domain, node);
}

/** Makes a domain of one child of `powergates`, and leaves it off. Returns its gate. */
export function provideGateDomain(device: Device, node: DtNode, gates: ReadonlyMap<string, PowerGate>): PowerGate {
  const gate = gates.get(node.baseName);
  if (!gate) {
    const names = [...gates.keys()];
    const near = closestName(node.baseName, names);
    throw DeviceError.of('ENODEV', {
      id: 'pmc-unknown-power-gate',
      message: `this chip has no power gate named ${node.baseName}, so the PMC fails, and with it every power domain`,
      at: { node },
      fix: `rename the node to ${near ?? `one of ${listOf(names, 'or')}`}`,
    });
  }
  const clocks = getClocks(device, { node });
  if (clocks.length === 0) {
    throw DeviceError.of('ENODEV', {
      id: 'resource-not-listed',
      message: `power gate ${gate.name} has no clocks, so the PMC fails, and with it every power domain`,
      at: { node, property: 'clocks' },
      fix: 'add clocks, with those of the modules in this partition',
    });
  }

  // The domain owns the resets while it is off, and hands them to the modules' drivers while it is on.
  const reset = getResets(device, { node, released: true });
  const off = () =>
    void Scope.attempt((scope) => {
      reset.acquire();
      scope.defer(() => reset.release());
      if (gate.isOn) gate.powerDown({ clocks, reset });
      else reset.assert();
    });
  const on = () => {
    reset.acquire();
    gate.powerUp({ clocks, reset });
    reset.release();
  };
  off();
  const parent = getPowerDomain(device, { node, optional: true });
  const domain = new PowerDomain(device, gate.name, { on, off, parent });
  providePowerDomains(device, () => domain, node);
  return gate;
}
