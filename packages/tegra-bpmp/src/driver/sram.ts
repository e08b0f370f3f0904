import { claimRange, DeviceError, driverWithVariants, getRange, hex, Providers } from '@sdk/core';
import type { BusRange, Device, Kernel, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** Hands out on-chip RAM from the start of one range. */
export class Pool {
  private used = 0n;

  constructor(private readonly range: BusRange) {}

  /** Undefined if there is no room. The memory is freed when `consumer` is released. */
  allocate(consumer: Device, bytes: number): BusRange | undefined {
    const size = BigInt(bytes);
    if (this.used + size > this.range.size) return undefined;
    const address = this.range.address + this.used;
    this.used += size;
    consumer.onRelease(() => (this.used -= size));
    return { ...this.range, address, size };
  }
}

export const POOLS: Service<Providers<Pool>, Kernel> = {
  name: 'sram.pools',
  create: () =>
    new Providers({ noun: 'shared memory', list: { property: 'shmem', cells: 0 }, whenUnlisted: 'EPROBE_DEFER' }),
};

interface Area extends BusRange {
  readonly node: DtNode;
}

const endOf = ({ address, size }: BusRange) => address + size;

/** Parts of the system RAM belong to other processors, so only the areas that its node lists are mapped. */
const SYSTEM_RAM = { mapsAll: false };

/** On-chip RAM. Each child of its node reserves an area, which others can allocate from if it is a `pool`. */
export const sramDriver = driverWithVariants({
  name: 'sram',
  kconfig: { symbols: ['SRAM'] },
  variants: {
    'mmio-sram': { mapsAll: true },
    'nvidia,tegra186-sysram': SYSTEM_RAM,
    'nvidia,tegra194-sysram': SYSTEM_RAM,
    'nvidia,tegra234-sysram': SYSTEM_RAM,
  },
  probe(device, { mapsAll }) {
    const whole = getRange(device);
    if (mapsAll) claimRange(device, whole);
    const labels = new Set<string>();
    for (const area of areasOf(device, whole)) {
      const { node } = area;
      if (area.size === 0n || !(node.has('pool') || node.has('protect-exec'))) continue;
      if (!mapsAll) claimRange(device, area);
      const label = node.string('label') ?? node.name;
      if (labels.has(label)) {
        throw DeviceError.of('EINVAL', {
          id: 'malformed-property',
          message: `two pools of ${device.name} have the label "${label}"`,
          at: { node, property: 'label' },
          fix: 'give each pool its own label',
        });
      }
      labels.add(label);
      const pool = new Pool(area);
      device.kernel.service(POOLS).add(device, () => pool, node);
    }
  },
});

/** In order of address. EINVAL unless they lie within `whole`, and apart. */
function areasOf(device: Device, whole: BusRange): Area[] {
  const areas = device
    .requireNode()
    .children.filter(({ enabled }) => enabled)
    .map((node) => ({ ...getRange(device, { node }), node }))
    .sort((one, other) => Number(one.address - other.address));
  areas.forEach((area, index) => {
    const before = areas[index - 1];
    const isOutside = area.address < whole.address || endOf(area) > endOf(whole);
    const other = isOutside ? whole : before && area.address < endOf(before) ? before : undefined;
    if (!other) return;
    const span = `${hex(other.address)}-${hex(endOf(other) - 1n)}`;
    throw DeviceError.of('EINVAL', {
      id: 'range-conflict',
      message: `${area.node.name} ${isOutside ? `lies outside ${device.name}` : `overlaps ${before?.node.name}`}, which is ${span}`,
      at: area.site,
      related: other.site && [{ at: other.site, message: `${span} is given here` }],
      fix: 'correct the address or size of one of the two',
    });
  });
  return areas;
}
