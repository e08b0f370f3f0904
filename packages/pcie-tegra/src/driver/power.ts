import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, getPowerDomain, type Device, type PowerDomain } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Regulator } from '@sdk/regulator';
import { getReset, type ResetControl } from '@sdk/reset';
import { getPartition, getPowerGate, POWER_GATE } from '@sdk/tegra-pmc';
import type { PcieVariant } from '../variants.js';

/**
 * The block's partition, unless a power domain stands for it. The core domain of Tegra20 and Tegra30 does not.
 * Linux then leaves the gate as the boot loader set it, and this does what the boot loader would have done.
 */
function getGate(device: Device, { phy, fork }: PcieVariant): PowerDomain | undefined {
  const node = device.requireNode();
  const domain = node.tree.byPhandle(node.u32('power-domains') ?? 0);
  // Linux attaches a domain only if the list has exactly one entry.
  const entries = device.kernel.topology.linksOf(node).filter(({ kind }) => kind === 'power-domain');
  if (phy === 'firmware' && !fork && entries.length !== 1) throw DeviceError.of('EINVAL', noPowerDomain(node));
  if (fork && domain) return domain.has('partition-id') ? getPartition(device, domain) : getPowerDomain(device);
  if (phy === 'firmware' || (domain && domain.baseName !== 'core-domain')) return undefined;
  return getPowerGate(device, POWER_GATE.pcie);
}

const noPowerDomain = (node: DtNode) => ({
  id: 'pmc-power-gate-unavailable',
  message: `without exactly one entry in power-domains, Linux asks the PMC to power ${node.name}, but on this chip only the BPMP can`,
  at: { node, property: 'power-domains' },
  fix: 'set power-domains = <&bpmp TEGRA186_POWER_DOMAIN_PCX>',
  symptom: true,
});

const TEGRA186_PLL_E = 512;

/** The trees of L4T 28 do not list it, and this does for them what the firmware does. */
function getPllE(device: Device, { fork }: PcieVariant): Clock {
  const node = device.requireNode();
  const provider = fork === 'l4t-28' ? node.tree.byPhandle(node.u32('clocks') ?? 0) : undefined;
  return getClock(device, { name: 'pll_e', from: provider && { provider, args: [TEGRA186_PLL_E] } });
}

/** The clocks, resets and power of the block, which comes up in three stages. Each is undone on release. */
export class Power {
  private readonly portClock: Clock;
  private readonly bridgeClocks: readonly Clock[];
  private readonly resets: Readonly<Record<'ports' | 'bridge' | 'links', ResetControl>>;
  private readonly gate: PowerDomain | undefined;

  constructor(
    private readonly device: Device,
    variant: PcieVariant,
    private readonly supplies: readonly Regulator[],
  ) {
    const [ports, links] = variant.fork === 'l4t-28' ? ['pcie', 'pciex'] : ['pex', 'pcie_x'];
    this.portClock = getClock(device, ports);
    this.bridgeClocks = [
      getClock(device, 'afi'),
      getPllE(device, variant),
      ...(variant.hasCmlClock ? [getClock(device, 'cml')] : []),
    ];
    this.resets = {
      ports: getReset(device, ports),
      bridge: getReset(device, 'afi'),
      links: getReset(device, links),
    };
    this.gate = getGate(device, variant);
  }

  startBridge(): void {
    for (const reset of Object.values(this.resets)) reset.assert();
    for (const supply of this.supplies) supply.enable();
    this.gate?.use(this.device.scope);
    for (const clock of this.bridgeClocks) clock.enable();
    this.release(this.resets.bridge);
  }

  startPorts(): void {
    this.portClock.enable();
    this.release(this.resets.ports);
  }

  startTraining(): void {
    this.release(this.resets.links);
  }

  private release(reset: ResetControl): void {
    reset.deassert();
    this.device.onRelease(() => reset.assert());
  }
}
