import type { DeviceTree } from '@sdk/dt';
import type { Plugin, VendorKernel } from '@sdk/run';
import { U_BOOT_DRIVERS } from './unchecked.js';

/** U-Boot keeps its trees in arch/ARCH/dts, where Linux has arch/ARCH/boot/dts, and adds files of its own to them. */
const OWN_FILE = /(^|[\\/])arch[\\/]\w+[\\/]dts[\\/]|u-boot\.dtsi$/;

/** Not `bootph-all` or `u-boot,dm-pre-reloc`, which trees for Linux have too. */
const isUBoots = ({ root }: DeviceTree): boolean =>
  root.child('binman') !== undefined ||
  root.child('chosen')?.has('u-boot,spl-boot-order') === true ||
  root.locations.some(({ file }) => OWN_FILE.test(file));

const U_BOOT: VendorKernel = {
  hasOwnPartDrivers: true,
  unchecked: [U_BOOT_DRIVERS],
  exceptionFor: ({ severity }) =>
    severity === 'error' ? { because: 'that is what Linux would do, and this tree is for U-Boot' } : undefined,
};

/** U-Boot's drivers ask for less than Linux's, so what stops Linux is no error in its trees. */
export const uBoot: Plugin = { vendorKernelOf: (tree) => (isUBoots(tree) ? U_BOOT : undefined) };
