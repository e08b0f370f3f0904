import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'driver-not-built': {
    summary: "The kernel's configuration lacks the driver of an enabled device",
    explanation:
      'Linux logs nothing about a device that no driver matches, and whatever needs it defers, or times out. It is an error where a USB or PCIe controller is lost. Set the symbol with `make menuconfig`, which shows what it depends on, and build the kernel again.',
  },
  'root-needs-initramfs': {
    summary: 'The root file system is behind a module or a firmware file, and there is no initramfs',
    explanation:
      'Modules and firmware are loaded from the root file system, so Linux waits for the root device for ever, or panics with "Unable to mount root fs". Build them into the kernel, or boot with an initramfs that holds them.',
  },
};
