import type { DeviceTree } from '@sdk/dt';
import type { Part, VendorKernel } from '@sdk/run';
import { withVendorClocks } from './clocks.js';
import { failureSitesOf, VENDOR_EXCEPTIONS } from './exceptions.js';
import { firmwareUnder, symbolUnder } from './kconfig.js';
import { kernelOf, underKernel } from './kernels.js';
import { isInPluginManager, PluginManager } from './plugin-manager.js';
import { vendorReleaseOf } from './release.js';
import { uncheckedUnder } from './unchecked.js';
import { isForAnotherKernel, isUnfollowed } from './unread.js';

export { filesOf } from './flash/files-of.js';
export { bootloaderOf } from './bootloader/bootloader.js';
export { findings } from './bootloader/undone-lines.js';

/** Recognises a tree of NVIDIA's Jetson Linux (L4T), and says where its kernel differs from mainline. */
export function vendorKernelOf(tree: DeviceTree): VendorKernel | undefined {
  const release = vendorReleaseOf(tree);
  if (!release) return undefined;
  const kernel = kernelOf(tree, release);
  const pluginManager = new PluginManager(tree);
  return {
    // Their bootloaders also choose between parts.
    hasOwnPartDrivers: release === 'up-to-35',
    gpioSetsPadDirection: release === 'up-to-35',
    unchecked: uncheckedUnder(kernel),
    adaptChip: (chip) => withVendorClocks(underKernel(chip, kernel), tree),
    symbolFor: (symbol) => symbolUnder(kernel, symbol),
    firmwareFor: (file) => firmwareUnder(kernel, file),
    releasesHogs: kernel === 'l4t-28' || kernel === 'l4t-32',
    ignoresProperty: isUnfollowed,
    ignores: (node) => isInPluginManager(node) || isForAnotherKernel(node, kernel),
    exceptionFor(finding, run, { isCertain }) {
      if (isCertain) return undefined;
      const sites = [finding.at, ...(finding.related ?? []).map(({ at }) => at)];
      if (sites.some(({ node }) => isInPluginManager(node))) return 'ignore';
      // As a note it would leave its dead link to be reported as an error, with no cause.
      if (finding.id.startsWith('uphy-lane-')) return undefined;
      if (finding.severity !== 'note' && sites.some((site) => pluginManager.mayChange(site))) {
        return { because: 'a plugin-manager fragment may change this at boot; check the tree of the running board' };
      }
      if (finding.symptom && failureSitesOf(run).some((site) => pluginManager.mayChange(site))) return 'ignore';
      return VENDOR_EXCEPTIONS[finding.id]?.(finding, { ...run, release });
    },
  };
}

/** NVIDIA's camera drivers take the names of their supplies from the node itself. */
export const parts: readonly Part[] = [
  {
    matches: (node) => ['avdd-reg', 'dvdd-reg', 'iovdd-reg'].some((name) => node.has(name)),
    reads: { properties: [] },
  },
];
