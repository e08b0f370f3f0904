// The messages of Linux's own subsystems, which any driver may print.
import type { LogMessage, LogTrouble } from '@sdk/core';

const firmwareMissing: LogTrouble = {
  id: 'log-firmware-missing',
  severity: 'error',
  says: 'could not load its firmware, {file}',
  causes: [
    'the driver is built in or in the initramfs, and the initramfs lacks the file, or none was loaded',
    'the root file system has no /lib/firmware/{file}',
    'the file is compressed, and the kernel lacks FW_LOADER_COMPRESS',
  ],
  next: 'put /lib/firmware/{file} into the initramfs, and check that the bootloader loads that initramfs',
};

const usbErrors: LogTrouble = {
  id: 'log-usb-errors',
  severity: 'warning',
  says: 'sees a device, which does not answer properly',
  causes: [
    'the cable or the device is bad',
    'VBUS sags, or a hub on the board has no clock or is held in reset',
    'D+ and D- are swapped, or the pair is badly routed or loaded by its ESD part',
  ],
  next: 'try another device on a short cable, then a powered hub; if all fail, measure VBUS and look at the pair',
};

const overCurrent: LogTrouble = {
  id: 'log-over-current',
  severity: 'error',
  says: 'reports over-current',
  causes: [
    'the device draws more than the port gives, or VBUS is shorted',
    'the over-current input floats or has the wrong polarity',
  ],
  next: 'unplug everything: if it stays, measure VBUS and the fault pin of the power switch',
};

const hostDied: LogTrouble = {
  id: 'log-controller-died',
  severity: 'error',
  says: 'stopped answering its driver',
  causes: [
    'its interrupt does not arrive',
    'the IOMMU blocks its DMA',
    'it lost its power, its clock or its PCIe link',
  ],
  next: 'look for its line in /proc/interrupts, and for IOMMU faults just before this in the log',
};

const linkErrors: LogTrouble = {
  id: 'log-link-errors',
  severity: 'warning',
  says: 'reports errors on its PCIe link',
  causes: [
    'the signal is poor at this speed: routing, a riser, or the reference clock',
    'the card mishandles ASPM',
    "the slot's supply sags",
  ],
  next: 'boot with pcie_aspm=off, then with a lower max-link-speed; if either helps, the other end or the layout is at fault',
};

const USB = /^(?:usb|hub)$/;

export const messages: readonly LogMessage[] = [
  { pattern: /^Direct firmware load for (?<file>\S+) failed/, means: firmwareMissing },
  { pattern: /^firmware: failed to load (?<file>\S+)/, means: firmwareMissing },
  { pattern: /^(?:supply \S+ not found, using dummy|\S+ supply \S+ not found|sync_state\(\))/, means: 'harmless' },
  { pattern: /^(?:HC died|xHCI host (?:controller )?not responding|WARNING: Host System Error)/, means: hostDied },
  { pattern: /^(?:PCIe Bus Error|AER: PCIe Bus Error): severity=/, means: linkErrors },
  { driver: USB, pattern: /^unable to enumerate USB device/, means: { ...usbErrors, severity: 'error' } },
  {
    driver: USB,
    pattern:
      /^(?:device descriptor read\/\w+, error|device not accepting address|Cannot enable\. Maybe|Device not responding to setup|unable to read config index|can't set config)/,
    means: usbErrors,
  },
  {
    driver: /usb|hub|hci|dwc/,
    pattern: /^over-?current (?:condition|change|detected|on port)|^Overcurrent /i,
    means: overCurrent,
  },
];
