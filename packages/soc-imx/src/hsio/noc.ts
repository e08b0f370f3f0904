import { getClock } from '@sdk/clock';
import { DeviceError, ProbeDeferral, siteOf, type Device, type Driver } from '@sdk/core';
import { ifReadable, specifierAt } from '@sdk/dt';

const INTERCONNECTS = { property: 'interconnects', cells: '#interconnect-cells' };

/** The main bus of an i.MX8M Plus. It only sets priorities, but the HSIO blk-ctrl waits for it. */
export const nocDriver: Driver = {
  name: 'imx-bus-devfreq',
  compatible: ['fsl,imx8mp-noc'],
  // A kernel with no interconnect support at all does without.
  kconfig: { symbols: ['ARM_IMX_BUS_DEVFREQ', 'INTERCONNECT_IMX8MP'], isOptional: true },
  probe(device) {
    const node = device.requireNode();
    getClock(device);
    if (node.tree.byPhandle(node.cells('operating-points-v2')?.[0] ?? 0)) return;
    throw DeviceError.of('ENODEV', {
      id: 'resource-not-listed',
      message: `${node.name} has no table of operating points`,
      at: { node, property: 'operating-points-v2' },
      fix: 'point operating-points-v2 at its opp-table',
    });
  },
};

/** Defers until both ends of each named path have a provider. A path that cannot be read costs only a warning. */
export function waitForPaths(device: Device, names: readonly string[]): void {
  const node = device.requireNode();
  if (!node.has(INTERCONNECTS.property)) return;
  for (const name of names) {
    const index = node.strings('interconnect-names')?.indexOf(name) ?? -1;
    const ends = [0, 1].map((end) =>
      index < 0 ? undefined : ifReadable(() => specifierAt(node, INTERCONNECTS, index * 2 + end)),
    );
    if (!ends.every((end) => end !== undefined)) return device.log('warning', `no interconnect path "${name}"`);
    for (const end of ends) {
      const supplier = device.kernel.topology.ownerOf(end.provider);
      // Without registers, the bus probes and registers no provider.
      if ((supplier?.status === 'bound' && end.provider.has('reg')) || supplier?.driver?.isMissing) continue;
      throw new ProbeDeferral({ supplier: end.provider, noun: 'interconnect', via: siteOf(node, end) });
    }
  }
}
