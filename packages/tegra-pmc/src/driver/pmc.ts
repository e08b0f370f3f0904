import { getClock } from '@sdk/clock';
import { DeviceError, driverWithVariants, mapRegisters, PowerDomain, ProbeDeferral } from '@sdk/core';
import type { Device, Driver, Kernel, Service } from '@sdk/core';
import { gatesOf, PMC_VARIANTS, type PmcVariant } from '../variants.js';
import { auditPowerGates } from './audit.js';
import { provideCoreDomain, provideGateDomain } from './domains.js';
import { provideClockOutputs, provideWakeInterrupts } from './outputs.js';
import { PowerGate, type PowerGateModules } from './power-gate.js';

interface RunningPmc {
  readonly device: Device;
  /** The gates that no child of `powergates` has taken. */
  readonly freeGates: Map<number, PowerGate>;
}

const PMC: Service<{ running?: RunningPmc }, Kernel> = { name: 'tegra-pmc.running', create: () => ({}) };

/** The power management controller of Tegra20 to Tegra210. */
export const pmcDriver: Driver = driverWithVariants<PmcVariant>({
  name: 'tegra-pmc',
  kconfig: { symbols: ['SOC_TEGRA_PMC'] },
  variants: {
    'nvidia,tegra20-pmc': PMC_VARIANTS.tegra20,
    'nvidia,tegra30-pmc': PMC_VARIANTS.tegra30,
    'nvidia,tegra114-pmc': PMC_VARIANTS.tegra114,
    'nvidia,tegra124-pmc': PMC_VARIANTS.tegra124,
    'nvidia,tegra132-pmc': PMC_VARIANTS.tegra124,
    'nvidia,tegra210-pmc': PMC_VARIANTS.tegra210,
  },
  properties: ['core-supply'],
  audit: auditPowerGates,
  probe(device, variant) {
    const regs = mapRegisters(device);
    getClock(device, { name: 'pclk', optional: true });

    const ids = gatesOf(variant);
    const gates = new Map([...ids].map(([name, id]) => [name, new PowerGate({ device, regs, variant }, name, id)]));
    const childNamed = (name: string) => device.node?.children.find(({ baseName }) => baseName === name);
    const core = childNamed('core-domain');
    if (core) provideCoreDomain(device, core);
    const taken = childNamed('powergates')?.children.map((child) => provideGateDomain(device, child, gates)) ?? [];
    provideWakeInterrupts(device, variant);
    provideClockOutputs(device, regs, variant);

    const free = [...gates.values()].filter((gate) => !taken.includes(gate));
    const slot = device.kernel.service(PMC);
    slot.running = { device, freeGates: new Map(free.map((gate) => [gate.id, gate])) };
    device.onRelease(() => (slot.running = undefined));
  },
});

/** Linux has no gates then, and does not wait. A node that was meant for the PMC's driver takes the blame. */
function withoutPmc({ name, node }: Device): DeviceError {
  const meant = node?.tree.nodes().find((each) => each.baseName === 'pmc' && each.has('reg'));
  const missing = meant && { supplier: meant, noun: 'power gate' };
  return new DeviceError('EINVAL', `${name} needs a power gate, but there is no PMC`, { missing });
}

/**
 * One of `POWER_GATE` as a domain, for a driver whose node has no `power-domains`. It goes up with the `modules`
 * clocked and in reset, and leaves them out of reset. Defers until the PMC has probed. EINVAL for a gate
 * that the chip lacks, or that the tree describes under `powergates`.
 */
export function getPowerGate(device: Device, id: number, modules: PowerGateModules = {}): PowerDomain {
  device.step(`get power gate ${id}`);
  const { running } = device.kernel.service(PMC);
  if (!running) {
    const pmc = [...device.kernel.devices].find(({ compatible }) =>
      compatible.some((one) => pmcDriver.compatible?.includes(one)),
    );
    if (!pmc) throw withoutPmc(device);
    throw new ProbeDeferral({ supplier: pmc.node ?? pmc.name, noun: 'power gate' });
  }
  const gate = running.freeGates.get(id);
  if (!gate) {
    throw DeviceError.of('EINVAL', {
      id: 'pmc-power-gate-unavailable',
      message: `without power-domains, ${device.name} switches power gate ${id} itself, but the PMC lacks that gate or has it under powergates`,
      at: device.node && { node: device.node, property: 'power-domains' },
      fix: 'add power-domains, naming the children of powergates that this device is in',
    });
  }
  device.dependOn(running.device);
  return new PowerDomain(device, gate.name, { on: () => gate.powerUp(modules), off: () => gate.powerDown(modules) });
}
