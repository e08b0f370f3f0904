import { claimRange, DeviceError, driverWithVariants, getInterrupt, getRange, mapRange } from '@sdk/core';
import { requestInterrupt, type Device, type Driver, type InterruptLine } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getRegulator } from '@sdk/regulator';
import { followUsbRole } from '@sdk/usb';
import { addXhciHost } from '@sdk/xhci';
import { defaultRoleOf, switchesRole } from '../binding/layout.js';
import { FORKS, vendorController } from '../binding/vendor.js';
import { mailboxRegisters, MESSAGE } from '../registers/falcon.js';
import {
  barBase,
  FPCI_BAR0,
  FPCI_BAR2,
  FPCI_COMMAND,
  IPFS_CONFIGURATION,
  IPFS_INTERRUPT_MASK,
} from '../registers/fpci.js';
import { HOST_VARIANTS, supplyPropertiesOf, type Fork, type HostVariant } from '../variants.js';
import { awaitFirmware, loadFirmware, readFirmwareTime } from './falcon.js';
import { getHostPartitions, HostClocks } from './host-power.js';
import { Mailbox } from './mailbox.js';
import { auditChip, withChipCheck } from './mistakes/chip.js';
import { getLanePhy, getPadctl, PADCTL, type LanePhy } from './padctl-client.js';
import { ROLE_SUBMODE } from './pads.js';
import { awaitCable } from './vendor-resources.js';

/** This driver goes by the order of `reg`, not by its names. */
function claim(device: Device, index: number) {
  const range = getRange(device, { index });
  claimRange(device, range);
  return { address: Number(range.address), regs: mapRange(device, range, { wholePages: true }) };
}

/** The pad controller's interrupt wakes the host. Older trees have none, so one that cannot be mapped is done without. */
function getWakeInterrupt(device: Device, padctl: DtNode): InterruptLine | undefined {
  try {
    return getInterrupt(device, { node: padctl, optional: true });
  } catch (error) {
    if (!DeviceError.is(error, 'ENXIO')) throw error;
    if (error.finding) device.report({ ...error.finding, severity: 'warning' });
    return undefined;
  }
}

function probe(device: Device, variant: HostVariant): void {
  const xhci = claim(device, 0);
  const fpci = claim(device, 1).regs;
  const ipfs = variant.hasIpfs ? claim(device, 2).regs : undefined;
  const bar2 = variant.mailbox.range === 'bar2' ? claim(device, 2) : undefined;
  const hostInterrupt = getInterrupt(device, { index: 0 });
  const { fork } = variant;
  // L4T 28 has a node for the mailbox. NVIDIA's kernels list the wake interrupt last, and insist on it.
  const mailboxNode = fork === 'l4t-28' ? device.node?.tree.byPhandle(device.node.u32('mboxes') ?? 0) : undefined;
  const mailboxInterrupt = getInterrupt(device, mailboxNode ? { node: mailboxNode } : { index: 1 });
  const padctl = getPadctl(device, fork);
  const wakeInterrupt = fork
    ? getInterrupt(device, { index: mailboxNode ? 1 : 2 })
    : getWakeInterrupt(device, padctl.node);
  const clocks = new HostClocks(device, variant);
  const partitions = getHostPartitions(device, variant, clocks);
  const supplies = variant.supplies.map((name) => getRegulator(device, name));
  const lanes = variant.phyNames.flatMap((name) => {
    const lane = getLanePhy(device, padctl, name);
    return lane ? [{ ...lane, name }] : [];
  });
  if (fork) awaitCable(device, 'id');

  clocks.enable();
  for (const supply of supplies) supply.enable();
  for (const { phy } of lanes) {
    phy.init();
    phy.powerOn();
  }
  for (const partition of partitions) partition.use(device.scope);

  ipfs?.modify(IPFS_CONFIGURATION, { enableFpci: 1 });
  fpci.modify(FPCI_BAR0, { base: barBase(FPCI_BAR0, xhci.address) });
  if (bar2) fpci.modify(FPCI_BAR2, { base: barBase(FPCI_BAR2, bar2.address) });
  device.delay(100);
  fpci.modify(FPCI_COMMAND, { io: 1, memory: 1, busMaster: 1 });
  ipfs?.modify(IPFS_INTERRUPT_MASK, { controller: 1 });
  if (variant.firmware === 'loaded') loadFirmware(device, fpci);
  awaitFirmware(xhci.regs);
  if (bar2) readFirmwareTime(bar2.regs);
  addXhciHost(device, { registers: xhci.regs, interrupt: hostInterrupt });

  const mailbox = new Mailbox(device, bar2?.regs ?? fpci, mailboxRegisters(variant.mailbox), (khz) =>
    clocks.scaleSuperSpeed(khz),
  );
  requestInterrupt(device, mailboxInterrupt, () => mailbox.handleInterrupt());
  // The controller never sleeps here, so a wake has nothing to do.
  if (wakeInterrupt) requestInterrupt(device, wakeInterrupt, () => false);
  mailbox.send(MESSAGE.enableMessages);

  followRoles(
    device,
    lanes.filter(({ name }) => name.startsWith('usb2')),
  );
}

function followRoles(device: Device, lanes: readonly LanePhy[]): void {
  // The driver has one host role to give, so of several ports that start with it, the first gets it.
  const first = lanes.find(({ port }) => port && defaultRoleOf(port) === 'host');
  for (const { phy, port } of lanes) {
    if (!port?.node || !switchesRole(port)) continue;
    followUsbRole(device, port.node, {
      role: 'host',
      isDefault: port === first?.port,
      enter(scope) {
        phy.setMode('usb-otg', ROLE_SUBMODE.host);
        scope.defer(() => phy.setMode('usb-otg', ROLE_SUBMODE.none));
      },
    });
  }
}

const forkOf = (fork: Fork): Driver =>
  driverWithVariants({
    name: 'tegra-xusb',
    variants: FORKS[fork].hosts,
    attachesOwnPowerDomains: true,
    probe,
    properties: [PADCTL, 'extcon-cables', 'extcon-cable-names'],
    unknownBinding: (node) =>
      fork === 'l4t-32' && node.has('mboxes') ? 'its pad controller follows the binding of L4T 28 or older' : undefined,
  });

/** Tegra's glue around xHCI: clocks, power domains, PHYs, the firmware and its mailbox. */
export const xusbHostDriver: Driver = driverWithVariants({
  name: 'tegra-xusb',
  kconfig: ({ compatible }) => {
    const variant = compatible.map((name) => HOST_VARIANTS[name] ?? FORKS['l4t-32'].hosts[name]).find(Boolean);
    return {
      symbols: ['USB_XHCI_TEGRA'],
      firmware: variant?.firmware === 'loaded' ? [`nvidia/${variant.chip}/xusb.bin`] : [],
    };
  },
  logMessages: () => import('./log-messages.js'),
  variants: HOST_VARIANTS,
  attachesOwnPowerDomains: true,
  probe: (device, variant) => withChipCheck(device, () => probe(device, variant)),
  audit: auditChip,
  properties: [PADCTL, ...supplyPropertiesOf(HOST_VARIANTS)],
  unknownBinding: vendorController,
  forks: { 'l4t-28': [forkOf('l4t-28')], 'l4t-32': [forkOf('l4t-32')] },
});
