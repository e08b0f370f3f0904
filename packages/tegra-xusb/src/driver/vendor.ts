// NVIDIA's own kernels before 5.10 put some of the same compatibles on nodes of another shape.
import type { DtNode } from '@sdk/dt';
import { childNamed, SUPERSPEED } from '../binding/layout.js';
import { PADCTL_VARIANTS, variantFor, XUSB_CHIPS, type ControllerVariant, type PadctlVariant } from '../variants.js';

const { tegra210, tegra186, tegra194 } = XUSB_CHIPS;

/** The compatibles that mainline does not have. */
export const VENDOR_PADCTLS: Readonly<Record<string, PadctlVariant>> = {
  'nvidia,tegra18x-xusb-padctl': tegra186.padctl,
  'nvidia,tegra19x-xusb-padctl': tegra194.padctl,
};

export const VENDOR_HOSTS: Readonly<Record<string, ControllerVariant>> = {
  'nvidia,tegra210-xhci': tegra210.host,
  'nvidia,tegra186-xhci': tegra186.host,
  'nvidia,tegra194-xhci': tegra194.host,
};

/** The chip's pads, lanes and ports as L4T 32 names them. Undefined for any other binding. */
export function vendorVariantOf(node: DtNode): PadctlVariant | undefined {
  if (!childNamed(node, 'pads') || vendorPadctl(node) === undefined) return undefined;
  if (variantFor(PADCTL_VARIANTS, node.compatible) !== tegra210.padctl)
    return variantFor(VENDOR_PADCTLS, node.compatible);
  const pads = tegra210.padctl.pads.map((pad) => ({
    ...pad,
    functions: pad.functions.map((name) => (name === SUPERSPEED ? 'xusb' : name)),
  }));
  return { ...tegra210.padctl, pads };
}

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
