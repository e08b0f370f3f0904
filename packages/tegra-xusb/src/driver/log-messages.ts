// What Linux's XUSB drivers print, in mainline and in Jetson Linux.
import type { LogMessage, LogTrouble } from '@sdk/core';

const HOST = /^(?:tegra-xusb|tegra-xhci|xhci-tegra)$/;

const falconDead: LogTrouble = {
  id: 'log-controller-died',
  severity: 'error',
  says: 'has firmware that does not run',
  causes: [
    'the firmware file is for another chip or release, or is cut short',
    'the bootloader did not load it, which is its job on Tegra234',
    'the IOMMU blocks the Falcon from reading it',
  ],
  next: 'install the firmware and the bootloader of the same release as the kernel',
};

const firmwareMissing: LogTrouble = {
  id: 'log-firmware-missing',
  severity: 'error',
  says: 'could not load its firmware',
  causes: ['the initramfs lacks the XUSB firmware, or none was loaded', 'the root file system lacks it'],
  next: 'put the XUSB firmware of /lib/firmware into the initramfs, and check the INITRD line of extlinux.conf',
};

export const messages: readonly LogMessage[] = [
  {
    driver: HOST,
    pattern: /^(?:XHCI Controller not ready|Falcon failed to start|controller firmware hang|DMA controller not ready)/i,
    means: falconDead,
  },
  {
    driver: HOST,
    pattern: /^(?:failed to request firmware: -2|cannot find firmware|Leaving it upto user to load)/,
    means: firmwareMissing,
  },
  { driver: /^tegra-xudc/, pattern: /^EP \d+ \(type: ctrl, dir: \w+\) enabled/, means: 'started' },
];
