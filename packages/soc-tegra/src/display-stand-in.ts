import { ProbeDeferral, UseCount, type Device, type Kernel, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { nodesWith, type StandIn } from '@sdk/run';
import { getBacklight, provideBacklight, providePanel, pwmBacklightDriver, standInForOutput } from '@sdk/tegra-display';

const SERIAL_OUTPUT = /^nvidia,tegra\d+-sor1?$/;
/** NVIDIA's own display driver treats the same node differently. */
const VENDOR_PROPERTIES = ['nvidia,sor-ctrlnum', 'nvidia,active-panel'];

/** Neither a panel nor a backlight has a `#…-cells` to know it by, so each is whatever is named as one. */
const TARGETS: Service<Record<'panels' | 'backlights', Set<DtNode | undefined>>, Kernel> = {
  name: 'board.display-targets',
  create({ devices }) {
    const [first] = devices;
    const holders = first?.node?.tree.nodesByProperty();
    const targetsOf = (property: string) =>
      new Set(holders?.get(property)?.map((node) => node.tree.byPhandle(node.u32(property) ?? 0)));
    return { panels: targetsOf('nvidia,panel'), backlights: targetsOf('backlight') };
  },
};

/** Panels, backlights and serial outputs that are only assumed, as the display drivers ask for them. */
export const displayStandIn: StandIn = {
  // Only a modelled chip has drivers that ask for these.
  providers: ({ tree, chip }) => (chip ? nodesWith(tree, 'compatible') : []),
  provide(device, node, { kernel }) {
    if (node !== device.node) return;
    const { panels, backlights } = kernel.service(TARGETS);
    if (panels.has(node)) providePanel(device, { modes: [], turnOn: () => {} });
    if (backlights.has(node)) provideBacklight(device, new UseCount(kernel, `backlight ${device.name}`));

    // An assumed panel has its supplies on from its probe, and so its light too.
    const light = kernel.topology.linksOf(node).find(({ kind }) => kind === 'backlight');
    const supplier = light && kernel.topology.ownerOf(light.provider);
    if (supplier?.status === 'bound' && supplier.driver === pwmBacklightDriver) {
      getBacklight(device)?.use(device.scope);
    }

    const isOutput = node.compatible.some((name) => SERIAL_OUTPUT.test(name));
    if (!isOutput || VENDOR_PROPERTIES.some((name) => node.has(name))) return;
    requireAuxChannel(device, node);
    standInForOutput(device, node);
  },
};

/** A DisplayPort output waits for the AUX channel that it names. */
function requireAuxChannel({ kernel }: Device, node: DtNode): void {
  const property = 'nvidia,dpaux';
  const supplier = node.tree.byPhandle(node.u32(property) ?? 0);
  if (!supplier || !kernel.topology.disabledAncestorOf(supplier)) return;
  throw new ProbeDeferral({ supplier, noun: 'AUX channel', via: { node, property } });
}
