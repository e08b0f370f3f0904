// NVIDIA's own kernels before 5.10 put some of the same compatibles on nodes of another shape.
import type { DtNode } from '@sdk/dt';
import { childNamed } from '../binding/layout.js';
import { PADCTL_VARIANTS, variantFor } from '../variants.js';

const hasVendorHost = ({ tree }: DtNode): boolean =>
  tree.nodes().some(({ compatible }) => compatible.includes('nvidia,tegra210-xhci'));

export function vendorPadctl(node: DtNode): string | undefined {
  const variant = variantFor(PADCTL_VARIANTS, node.compatible);
  if (!variant) {
    const family = node.compatible.find((name) => /^nvidia,tegra\d\dx-xusb-padctl$/.test(name));
    return family && `"${family}" is a binding of NVIDIA's own kernel`;
  }
  // There, this pad controller has the same compatible and shape, but other names for its functions.
  if (variant.family === 'tegra210' && hasVendorHost(node)) {
    return 'a pad controller whose host is "nvidia,tegra210-xhci" follows a binding of NVIDIA\'s own kernel';
  }
  // Mainline Linux has a driver of its own for Tegra124 as a pin controller.
  const isPinController = variant.family !== 'tegra124' && node.has('#phy-cells') && !childNamed(node, 'pads');
  return isPinController
    ? "a pad controller with #phy-cells and no pads is a binding of NVIDIA's own kernel"
    : undefined;
}

export function vendorController(node: DtNode): string | undefined {
  const padctl = node.tree.byPhandle(node.u32('nvidia,xusb-padctl') ?? 0);
  const reason = padctl && vendorPadctl(padctl);
  return reason && `its pad controller is not simulated, since ${reason}`;
}
