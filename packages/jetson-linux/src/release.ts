import type { DeviceTree, DtNode } from '@sdk/dt';
import type { PlacedFinding, Run, VendorException } from '@sdk/run';

/**
 * The line of NVIDIA's Jetson Linux (L4T) that a tree is written for. Up to 35, the whole tree is NVIDIA's own.
 * From 36, it is mainline's with NVIDIA's additions.
 */
export type VendorRelease = 'up-to-35' | 'from-36';

/** What NVIDIA's build stamps on the root. Mainline has none of them. */
const STAMPS = ['nvidia,dtsfilename', 'nvidia,dtbbuildtime', 'nvidia,fastboot-usb-pid', 'nvidia,boardids'];
const OLD_COMPATIBLE = /^nvidia,tegra-((t\d\dx-)?mc|bpmp-clks)$/;
const OLD_HOST = /^nvidia,tegra\d+-xhci$/;
const MAINLINE_MC = /^nvidia,tegra\d+-mc$/;
const ADDED_NODES = ['eeprom-manager', 'nvpmodel', 'tegra-carveouts', 'tegra-camera-platform', 'tegra-capture-vi'];

const isOld = ({ name, compatible }: DtNode) =>
  name === 'plugin-manager' || compatible.some((one) => OLD_COMPATIBLE.test(one));

/** NVIDIA's name for the host controller is also an easy mistake in a mainline tree, which its memory controller gives away. */
function hasOldHost(nodes: readonly DtNode[]): boolean {
  const named = (pattern: RegExp) => nodes.filter(({ compatible }) => compatible.some((name) => pattern.test(name)));
  return named(OLD_HOST).length > 0 && !named(MAINLINE_MC).some(({ baseName }) => baseName === 'memory-controller');
}

const isAdded = (node: DtNode) => ADDED_NODES.includes(node.name) || node.child('prod-settings') !== undefined;

/** Undefined for a tree that is not plainly NVIDIA's. It goes by what a blob keeps, and so not by labels or files. */
export function vendorReleaseOf({ root }: DeviceTree): VendorRelease | undefined {
  if (!root.compatible.some((name) => name.startsWith('nvidia,tegra'))) return undefined;
  const nodes = root.children.flatMap((node) =>
    node.compatible.includes('simple-bus') ? [node, ...node.children] : node,
  );
  if (STAMPS.some((name) => root.has(name)) || nodes.some(isOld) || hasOldHost(nodes)) return 'up-to-35';
  return nodes.some(isAdded) ? 'from-36' : undefined;
}

/** Why findings with one ID do not hold under NVIDIA's kernel. Undefined where the finding stands. */
export type ExceptionTest = (
  finding: PlacedFinding,
  run: Run & { readonly release: VendorRelease },
) => VendorException | undefined;
