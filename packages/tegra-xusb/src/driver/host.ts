import { getClock } from '@sdk/clock';
import { claimRange, DeviceError, driverWithVariants, getInterrupt, getRange, mapRange } from '@sdk/core';
import { requestInterrupt, type Device, type Driver, type InterruptLine, type PowerDomain } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { addXhciHost } from '@sdk/xhci';
import { defaultRoleOf } from '../binding/layout.js';
import { mailboxRegisters, MESSAGE } from '../registers/falcon.js';
import { barBase, FPCI_BAR0, FPCI_BAR2, FPCI_COMMAND } from '../registers/fpci.js';
import { HOST_VARIANTS, type HostVariant } from '../variants.js';
import { awaitFirmware, loadFirmware } from './falcon.js';
import { Mailbox } from './mailbox.js';
import { auditChip, blamingForeignChip } from './mistakes/chip.js';
import { getLanePhy, getPadctl, getPartitions } from './padctl-client.js';
import { ROLE_SUBMODE } from './pads.js';
import { vendorController } from './vendor.js';

const RUNNING_CLOCKS = ['pll_e', 'xusb_host', 'xusb_ss', 'xusb_falcon_src', 'xusb_fs_src', 'xusb_hs_src'];
/** Required on every chip, though only Tegra124 uses them, to scale its SuperSpeed clock. */
const OTHER_CLOCKS = ['xusb_ss_src', 'pll_u_480m', 'clk_m'];

/** This driver goes by the order of `reg`, not by its names. */
function claim(device: Device, index: number) {
  const range = getRange(device, { index });
  claimRange(device, range);
  return { address: Number(range.address), regs: mapRange(device, range) };
}

/** The pad controller's interrupt wakes the host. Older trees have none, so one that is unusable is done without. */
function getWakeInterrupt(device: Device, padctl: DtNode): InterruptLine | undefined {
  try {
    return getInterrupt(device, { node: padctl, optional: true });
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    if (error.finding) device.report({ ...error.finding, severity: 'warning' });
    return undefined;
  }
}

function getHostPartitions(device: Device): PowerDomain[] {
  const node = device.requireNode();
  if (node.has('power-domains')) return getPartitions(device, ['xusb_ss', 'xusb_host']);
  // Linux turns to the resets and power gates of the older chips, which these do not have.
  throw DeviceError.of('ENOENT', {
    id: 'xusb-power-domains',
    message: `${node.name} has no power-domains, and nothing else can power it on this chip`,
    at: { node, property: 'power-domains' },
    fix: `list the domains "xusb_host" and "xusb_ss", as in the chip's .dtsi`,
  });
}

function probe(device: Device, variant: HostVariant): void {
  const xhci = claim(device, 0);
  const fpci = claim(device, 1).regs;
  const bar2 = variant.mailbox.range === 'bar2' ? claim(device, 2) : undefined;
  const hostInterrupt = getInterrupt(device, { index: 0 });
  const mailboxInterrupt = getInterrupt(device, { index: 1 });
  const padctl = getPadctl(device);
  const wakeInterrupt = getWakeInterrupt(device, padctl.node);
  const clocks = RUNNING_CLOCKS.map((name) => getClock(device, name));
  for (const name of OTHER_CLOCKS) getClock(device, name);
  const partitions = getHostPartitions(device);
  const lanes = variant.phyNames.flatMap((name) => {
    const lane = getLanePhy(device, padctl, name);
    return lane ? [{ ...lane, name }] : [];
  });

  for (const clock of clocks) clock.enable();
  for (const { phy } of lanes) {
    phy.init();
    phy.powerOn();
  }
  for (const partition of partitions) partition.use(device.scope);

  fpci.modify(FPCI_BAR0, { base: barBase(FPCI_BAR0, xhci.address) });
  if (bar2) fpci.modify(FPCI_BAR2, { base: barBase(FPCI_BAR2, bar2.address) });
  device.delay(100);
  fpci.modify(FPCI_COMMAND, { io: 1, memory: 1, busMaster: 1 });
  if (variant.firmware === 'loaded') loadFirmware(device, fpci);
  awaitFirmware(xhci.regs);
  addXhciHost(device, { registers: xhci.regs, interrupt: hostInterrupt });

  const mailbox = new Mailbox(device, bar2?.regs ?? fpci, mailboxRegisters(variant.mailbox));
  requestInterrupt(device, mailboxInterrupt, () => mailbox.handleInterrupt());
  // The controller never sleeps here, so a wake has nothing to do.
  if (wakeInterrupt) requestInterrupt(device, wakeInterrupt, () => false);
  mailbox.send(MESSAGE.enableMessages);

  const dualRole = lanes.find(({ name, port }) => name.startsWith('usb2') && port && defaultRoleOf(port) === 'host');
  if (dualRole) {
    dualRole.phy.setMode('usb-otg', ROLE_SUBMODE.host);
    device.onRelease(() => dualRole.phy.setMode('usb-otg', ROLE_SUBMODE.none));
  }
}

/** Tegra's glue around xHCI: clocks, power domains, PHYs, the firmware and its mailbox. */
export const xusbHostDriver: Driver = driverWithVariants({
  name: 'tegra-xusb',
  variants: HOST_VARIANTS,
  attachesOwnPowerDomains: true,
  probe: (device, variant) => blamingForeignChip(device, () => probe(device, variant)),
  audit: auditChip,
  unknownBinding: vendorController,
});
