// The host controller's clocks and power partitions.
import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, type Device, type PowerDomain } from '@sdk/core';
import { getReset } from '@sdk/reset';
import { getPowerGate, POWER_GATE } from '@sdk/tegra-pmc';
import type { HostVariant } from '../variants.js';
import { getPartitions } from './padctl-client.js';
import { findPartitions } from './vendor-resources.js';

const RUNNING = ['pll_e', 'xusb_host', 'xusb_ss', 'xusb_falcon_src', 'xusb_fs_src', 'xusb_hs_src'] as const;
/** Required on every chip, though only Tegra124 uses them, to scale its SuperSpeed clock. */
const SCALING = ['xusb_ss_src', 'pll_u_480m', 'clk_m'] as const;
const SUPERSPEED_KHZ = 120_000;

type ClockName = (typeof RUNNING | typeof SCALING)[number];

const listedAs = (name: ClockName, { fork }: HostVariant): string =>
  fork === 'l4t-28' ? name.replace('xusb_', '').replace('480m', '480M') : name;

/** The host controller's clocks. */
export class HostClocks {
  readonly named: Readonly<Record<ClockName, Clock>>;

  constructor(
    device: Device,
    private readonly variant: HostVariant,
  ) {
    const entries = [...RUNNING, ...SCALING].map((name) => [name, getClock(device, listedAs(name, variant))]);
    this.named = Object.fromEntries(entries) as Record<ClockName, Clock>;
  }

  enable(): void {
    for (const name of RUNNING) this.named[name].enable();
    // There, "hs_src" is a gate of the firmware's behind this clock.
    if (this.variant.fork === 'l4t-28') this.named.clk_m.enable();
    if (this.scaleSuperSpeed(SUPERSPEED_KHZ) !== SUPERSPEED_KHZ) {
      throw new DeviceError('EINVAL', 'the clock "xusb_ss_src" cannot run at 120 MHz');
    }
  }

  /** Returns the rate that the clock has afterwards. Later chips scale it by themselves. */
  scaleSuperSpeed(khz: number): number {
    if (!this.variant.scalesSuperSpeedClock) return khz;
    const { xusb_ss_src: source, pll_u_480m: parent } = this.named;
    if (source.rate !== khz * 1000) {
      source.setParent(parent);
      source.setRate(khz * 1000);
    }
    return Math.round(source.rate / 1000);
  }
}

/** Linux takes a name or an entry that is missing for a null domain, and oopses when it powers that. */
function getNamedPartitions(device: Device): PowerDomain[] {
  const names = ['xusb_ss', 'xusb_host'];
  try {
    return getPartitions(device, names);
  } catch (error) {
    const isUnlisted = (id = '') => ['resource-not-listed', 'malformed-property'].includes(id);
    if (!DeviceError.is(error, 'ENODEV') || !isUnlisted(error.finding?.id)) throw error;
    throw new DeviceError('EFAULT', error.message, { finding: error.finding });
  }
}

/** The SuperSpeed partition and the host's own. A tree without power domains leaves their gates to the driver. */
export function getHostPartitions(device: Device, variant: HostVariant, clocks: HostClocks): PowerDomain[] {
  if (variant.fork) return findPartitions(device, variant, ['xusba', 'xusbc']);
  const { hasIpfs } = variant;
  const node = device.requireNode();
  if (node.has('power-domains')) return getNamedPartitions(device);
  // Once the PMC has made a domain of a partition, it holds that partition's reset.
  const hasDomains = node.tree.nodes().some(({ name, parent }) => name === 'xusbc' && parent?.name === 'powergates');
  if (!hasIpfs || hasDomains) {
    throw DeviceError.of(hasIpfs ? 'EBUSY' : 'ENOENT', {
      id: 'xusb-power-domains',
      message: `${node.name} has no power-domains, and ${hasIpfs ? 'cannot power itself, since the domains of the PMC hold its resets' : 'nothing else can power it on this chip'}`,
      at: { node, property: 'power-domains' },
      fix: `list the domains "xusb_host" and "xusb_ss", as in the chip's .dtsi`,
    });
  }
  const gate = (id: number, name: ClockName) =>
    getPowerGate(device, id, { clocks: [clocks.named[name]], reset: getReset(device, name) });
  const host = gate(POWER_GATE.xusbc, 'xusb_host');
  return [gate(POWER_GATE.xusba, 'xusb_ss'), host];
}
