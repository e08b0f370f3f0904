// NVIDIA's own kernels before 5.10 put some of the same compatibles on nodes of another shape.
import type { Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { numbered, PADCTL_VARIANTS, variantFor, XUSB_CHIPS } from '../variants.js';
import type { Fork, HostVariant, PadctlVariant, XudcVariant } from '../variants.js';
import { childNamed, Layout, needsRoleSwitch, SUPERSPEED, type Port } from './layout.js';

const { tegra210, tegra186, tegra194 } = XUSB_CHIPS;

/** The variants of one kernel's three drivers, by compatible. */
interface ForkVariants {
  readonly padctls: Readonly<Record<string, PadctlVariant>>;
  readonly hosts: Readonly<Record<string, HostVariant>>;
  readonly xudcs: Readonly<Record<string, XudcVariant>>;
}

const forked = <V>(fork: Fork, variant: V, supplies = '') => ({
  ...variant,
  fork,
  supplies: supplies.split(' ').filter(Boolean),
});
const gadget = (variant: XudcVariant | undefined, supplies: string): Record<string, XudcVariant> =>
  variant
    ? { [`nvidia,${variant.chip}-xudc`]: { ...forked('l4t-32', variant, supplies), phyNames: ['usb2', 'usb3'] } }
    : {};

const TEGRA186_SUPPLIES = 'avdd_usb vclamp_usb avdd_pll_erefeut';
const TEGRA210_SUPPLIES = 'hvdd_usb avdd_pll_utmip avddio_usb avddio_pll_uerefe';

export const FORKS: Readonly<Record<Fork, ForkVariants>> = {
  'l4t-28': {
    padctls: { 'nvidia,tegra186-xusb-padctl': forked('l4t-28', tegra186.padctl, TEGRA186_SUPPLIES) },
    hosts: {
      'nvidia,tegra186-xhci': {
        ...forked('l4t-28', tegra186.host),
        phyNames: [...numbered('usb3', 3), ...numbered('utmi', 3)],
      },
    },
    xudcs: {},
  },
  'l4t-32': {
    padctls: {
      'nvidia,tegra210-xusb-padctl': {
        ...forked(
          'l4t-32',
          tegra210.padctl,
          'avdd_pll_uerefe hvdd_pex_pll_e dvdd_pex_pll hvddio_pex dvddio_pex hvdd_sata dvdd_sata_pll hvddio_sata dvddio_sata',
        ),
        pads: tegra210.padctl.pads.map((pad) => ({
          ...pad,
          functions: pad.functions.map((name) => (name === SUPERSPEED ? 'xusb' : name)),
        })),
      },
      'nvidia,tegra18x-xusb-padctl': forked('l4t-32', tegra186.padctl, TEGRA186_SUPPLIES),
      'nvidia,tegra19x-xusb-padctl': forked(
        'l4t-32',
        tegra194.padctl,
        'pex_dvdd pex_hvdd pex_pll_hvdd vclamp_usb avdd_usb avdd_pll_nvhs_eutmip',
      ),
    },
    hosts: {
      'nvidia,tegra210-xhci': forked('l4t-32', tegra210.host, TEGRA210_SUPPLIES),
      'nvidia,tegra186-xhci': forked('l4t-32', tegra186.host),
      'nvidia,tegra194-xhci': forked('l4t-32', tegra194.host),
    },
    xudcs: {
      ...gadget(tegra210.xudc, TEGRA210_SUPPLIES),
      ...gadget(tegra186.xudc, 'avdd-usb'),
      ...gadget(tegra194.xudc, 'avdd-usb'),
    },
  },
};

/** The chip's pads, lanes and ports as one of those kernels reads this node. Undefined for any other binding. */
function vendorVariantOf(node: DtNode): PadctlVariant | undefined {
  if (vendorPadctl(node) === undefined) return undefined;
  return variantFor(FORKS[childNamed(node, 'pads') ? 'l4t-32' : 'l4t-28'].padctls, node.compatible);
}

/**
 * The layout, as far as the board has connectors for it. The trees of L4T 32 leave ports on that the board does not
 * have, so there a host port counts only if the host lists its lane.
 */
export function wiredLayoutOf(node: DtNode, silicon: PadctlVariant, host: DtNode | undefined): Layout {
  const variant = vendorVariantOf(node) ?? silicon;
  const phys = host?.cells('phys');
  if (variant.fork !== 'l4t-32' || !phys) return new Layout(node, variant);
  return new Layout(node, variant, (port) => needsRoleSwitch(port) || phys.includes(port.lane.node?.phandle ?? 0));
}

/** The supplies that the host controller's driver enables, in the kernel that its node is written for. */
export const hostSuppliesOf = (node: DtNode, { fork }: PadctlVariant, silicon: HostVariant): readonly string[] =>
  (fork ? variantFor(FORKS[fork].hosts, node.compatible) : silicon)?.supplies ?? [];

const hasVendorHost = ({ tree }: DtNode): boolean =>
  tree.nodes().some(({ compatible }) => compatible.includes('nvidia,tegra210-xhci'));

/** Why mainline's driver cannot run this pad controller, if it cannot. */
export function vendorPadctl(node: DtNode): string | undefined {
  const variant = variantFor(PADCTL_VARIANTS, node.compatible);
  if (!variant) {
    const family = node.compatible.find((name) => /^nvidia,tegra\d\dx-xusb-padctl$/.test(name));
    return family && `"${family}" is a binding of NVIDIA's own kernel`;
  }
  // There, this pad controller has the same compatible and shape, but other names for its functions.
  if (variant.family === 'tegra210' && !node.has('nvidia,pmc') && hasVendorHost(node)) {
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

/** The extcon device that tells a controller of a cable, "id" or "vbus", and where the controller names it. */
export function cableOf(node: DtNode, name: string): { provider: DtNode; via: Site } | undefined {
  const property = 'extcon-cables';
  const cell = 2 * (node.strings('extcon-cable-names')?.indexOf(name) ?? -1);
  const provider = node.tree.byPhandle(node.cells(property)?.[cell] ?? 0);
  return provider && { provider, via: { node, property, cell } };
}

export const FAKE_PORT = 'nvidia,usb3-port-fake';

/** On Tegra210, the device role borrows a SuperSpeed port. NVIDIA's kernel takes only the one that the tree names. */
export const fakePortOf = ({ ports }: Layout, { node }: Port): Port | undefined =>
  ports.find(({ kind, index }) => kind === 'usb3' && index === node?.u32(FAKE_PORT));
