import { getClock } from '@sdk/clock';
import { DeviceError, listOf, type Device, type Driver, type Scope } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import type { SamsungPhyConfig } from '../config.js';
import { auditConsumers } from './audit.js';
import { PhyBlock } from './block.js';
import { PMU, SYSREG } from './syscon.js';

const megahertz = (hz: number) => String(hz / 1e6);

function unsupportedRate(device: Device, { references }: SamsungPhyConfig, hz: number): DeviceError {
  const node = device.requireNode();
  const asked = { node, property: 'clocks' };
  // The clock controller takes the rate from the crystal's node, wherever that is.
  const crystal = [...node.tree.nodes()].find(({ compatible }) => compatible.includes('samsung,clock-xusbxti'));
  const isCrystal = crystal && (crystal.u32('clock-frequency') ?? 0) === hz;
  const rates = `${listOf(Object.keys(references).map(Number).map(megahertz), 'or')} MHz`;
  return DeviceError.of('EINVAL', {
    id: 'phy-reference-unsupported',
    message: `the reference clock of ${node.name} runs at ${megahertz(hz)} MHz, but this PHY takes only ${rates}`,
    at: isCrystal ? { node: crystal, property: 'clock-frequency' } : asked,
    related: isCrystal ? [{ at: asked, message: `${node.name} takes it as "ref" here` }] : [],
    fix: `give the rate of the board's USB crystal, one of ${rates}, in the clock-frequency of a samsung,clock-xusbxti node`,
  });
}

function probe(device: Device, config: SamsungPhyConfig): void {
  const block = new PhyBlock(device, config);
  const clock = getClock(device, 'phy');
  const ref = getClock(device, 'ref');
  const reference = config.references[ref.rate];
  if (reference === undefined) throw unsupportedRate(device, config, ref.rate);
  block.reference = reference;
  const vbus = getRegulator(device, { name: 'vbus', optional: true });

  const phys = config.phys.map((phy) => {
    const powerOn = (scope: Scope) => {
      for (const input of [vbus, clock, ref]) {
        input?.enable();
        scope.defer(() => input?.disable());
      }
      block.start(phy, scope);
    };
    return createPhy(device, { powerOn }, { name: phy.name });
  });
  providePhys(device, {
    translate: ({ args: [index = 0] }) => {
      const phy = phys[index];
      if (phy) return phy;
      throw DeviceError.of('ENODEV', {
        id: 'bad-specifier',
        message: `${device.requireNode().name} has no PHY ${index}`,
        fix: `use ${listOf(
          phys.map(({ name }, cell) => `${cell} (${name})`),
          'or',
        )}`,
      });
    },
  });
}

/** The driver of Samsung's USB 2.0 PHY block, for one chip. */
export function samsungUsb2PhyDriver(config: SamsungPhyConfig): Driver {
  return {
    name: 'samsung-usb2-phy',
    kconfig: { symbols: ['PHY_SAMSUNG_USB2'] },
    compatible: [config.compatible],
    properties: [PMU.property, SYSREG.property],
    probe: (device) => probe(device, config),
    audit: (device) => auditConsumers(device, config),
  };
}
