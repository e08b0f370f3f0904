import { getClock } from '@sdk/clock';
import { DeviceError, driverWithVariants, getInterrupt, mapRegisters, ProbeDeferral } from '@sdk/core';
import type { Device, Driver } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getReset } from '@sdk/reset';
import { Output, OUTPUT_PROPERTIES } from './output.js';

const VENDOR_PROPERTIES = [
  'nvidia,dc-ctrlnum',
  'nvidia,dc-flags',
  'nvidia,dc-or-node',
  'nvidia,dc-connector',
  'nvidia,fb-bpp',
];

/** The display controllers of Tegra20 to Tegra210, as far as their resources and their RGB output. */
export const displayControllerDriver: Driver = driverWithVariants({
  name: 'tegra-dc',
  kconfig: { symbols: ['DRM_TEGRA'] },
  variants: {
    'nvidia,tegra20-dc': { headsAreCoupled: true },
    'nvidia,tegra30-dc': { headsAreCoupled: false },
    'nvidia,tegra114-dc': { headsAreCoupled: false },
    'nvidia,tegra124-dc': { headsAreCoupled: false },
    'nvidia,tegra210-dc': { headsAreCoupled: false },
  },
  properties: [...OUTPUT_PROPERTIES, 'nvidia,head'],
  unknownBinding: (node) =>
    VENDOR_PROPERTIES.some((name) => node.has(name))
      ? "it follows the binding of NVIDIA's own display driver"
      : undefined,

  probe(device, { headsAreCoupled }) {
    const node = device.requireNode();
    const head = headOf(node);
    if (!node.has('nvidia,head'))
      device.log('warning', `no nvidia,head, so its place in the tree makes it head ${head}`);
    if (headsAreCoupled && head === 1) awaitFirstHead(device, node);

    const clock = getClock(device);
    const reset = getReset(device, 'dc');
    mapRegisters(device);
    getInterrupt(device);
    device.pm.enable({
      resume(scope) {
        clock.source.users.use(scope);
        reset.deassert();
        scope.defer(() => reset.assert());
      },
    });

    const rgb = node.children.find(({ baseName }) => baseName === 'rgb');
    if (!rgb?.enabled) return;
    const output = new Output(device, rgb);
    getClock(device, 'parent');
    output.turnOnPanelLater((scope) => device.pm.use(scope));
  },
});

const headsBeside = ({ parent, compatible: [kind = ''] }: DtNode): DtNode[] =>
  parent?.children.filter(({ compatible }) => compatible.includes(kind)) ?? [];

const headOf = (node: DtNode): number => node.u32('nvidia,head') ?? headsBeside(node).indexOf(node);

/** On Tegra20 the second head works only while the first is powered. */
function awaitFirstHead(device: Device, node: DtNode): void {
  const heads = headsBeside(node).filter((other) => other !== node);
  const first = heads.find((other) => headOf(other) === 0);
  const via = { node, property: 'nvidia,head' };
  if (!first) {
    throw DeviceError.of('EPROBE_DEFER', {
      id: 'display-first-head-missing',
      message: `${node.name} is head 1, which on Tegra20 waits for head 0, and no display controller is head 0`,
      at: via,
      related: heads.map((other) => ({ at: { ...via, node: other }, message: `${other.name} is not head 0` })),
      fix: 'give the first display controller nvidia,head = <0>',
    });
  }
  const owner = device.kernel.topology.ownerOf(first);
  if (owner?.status === 'bound') return device.dependOn(owner);
  throw new ProbeDeferral({ supplier: first, noun: 'first head', via });
}
