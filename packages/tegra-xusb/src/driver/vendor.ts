// NVIDIA's own kernels before 5.10 put some of the same compatibles on nodes of another shape.
import type { DtNode } from '@sdk/dt';
import { childNamed } from '../binding/layout.js';
import { PADCTL_VARIANTS, variantFor } from '../variants.js';

export function vendorPadctl(node: DtNode): string | undefined {
  if (!variantFor(PADCTL_VARIANTS, node.compatible)) {
    const family = node.compatible.find((name) => /^nvidia,tegra\d\dx-xusb-padctl$/.test(name));
    return family && `"${family}" is a binding of NVIDIA's own kernel`;
  }
  const isPinController = node.has('#phy-cells') && !childNamed(node, 'pads');
  return isPinController
    ? "a pad controller with #phy-cells and no pads is a binding of NVIDIA's own kernel"
    : undefined;
}

export function vendorController(node: DtNode): string | undefined {
  const padctl = node.tree.byPhandle(node.u32('nvidia,xusb-padctl') ?? 0);
  const reason = padctl && vendorPadctl(padctl);
  return reason && `its pad controller is not simulated, since ${reason}`;
}
