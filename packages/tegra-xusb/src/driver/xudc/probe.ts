import { getClock, getClocks } from '@sdk/clock';
import { claimRange, DeviceError, driverWithVariants, getInterrupt, getRange, mapRange } from '@sdk/core';
import { mapRegisters, requestInterrupt, type Device, type Driver, type Scope } from '@sdk/core';
import type { Phy } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { followUsbRole } from '@sdk/usb';
import { defaultRoleOf, isEnabled, switchesRole, type Port } from '../../binding/layout.js';
import { FORKS, vendorController } from '../../binding/vendor.js';
import { barBase, FPCI_BAR0, FPCI_COMMAND, IPFS_CONFIGURATION, IPFS_INTERRUPT_MASK } from '../../registers/fpci.js';
import { supplyPropertiesOf, XUDC_VARIANTS, type ControllerVariant, type XudcVariant } from '../../variants.js';
import { auditChip, withChipCheck } from '../mistakes/chip.js';
import { laneWithoutPort } from '../mistakes/lanes.js';
import { gadgetOnHostPort } from '../mistakes/roles.js';
import { getLanePhy, getPadctl, getPartitions, PADCTL, type LanePhy } from '../padctl-client.js';
import { ROLE_SUBMODE } from '../pads.js';
import type { Usage } from '../usage.js';
import { findPartitions } from '../vendor-resources.js';
import { XudcController } from './controller.js';

/** The PHYs of one connector. */
interface GadgetPort {
  readonly port: Port;
  readonly usb2: Phy;
  readonly usb3: Phy | undefined;
}

/** Linux waits for a role switch behind each USB 2 PHY, and a port that has none now will never have one. */
function requireRoleSwitchBehind(device: Device, usage: Usage, { phy, port }: LanePhy): Port {
  if (port?.kind === 'usb2' && port.enabled && switchesRole(port)) return port;
  const node = device.requireNode();
  const use = { at: phy.site ?? { node, property: 'phys' }, message: `${node.name} lists the lane` };
  if (port?.kind !== 'usb2') {
    throw DeviceError.of('EPROBE_DEFER', {
      id: 'xusb-phy-names',
      message: `phy-names passes ${phy.instance.name} off as a USB 2 lane, so ${node.name} waits for ever for its role switch`,
      at: { node, property: 'phy-names' },
      related: [use, ...usage.ports.flatMap(({ lane }) => usedLane(usage, lane))],
      fix: 'list phys and phy-names in the same order',
    });
  }
  throw DeviceError.of('EPROBE_DEFER', isEnabled(port) ? gadgetOnHostPort(port, use) : laneWithoutPort(usage, port));
}

const usedLane = ({ xudc }: Usage, lane: Port['lane']) =>
  lane.node && xudc?.entryFor(lane) ? [{ at: { node: lane.node }, message: `the lane ${lane.name}` }] : [];

function getPorts(device: Device, usage: Usage, { phyNames, fork }: ControllerVariant): GadgetPort[] {
  if (fork) {
    // NVIDIA's kernel has one port, and no role switch to wait for.
    const [usb2, usb3] = phyNames.map((name) => getLanePhy(device, usage, name));
    return usb2?.port ? [{ port: usb2.port, usb2: usb2.phy, usb3: usb3?.phy }] : [];
  }
  const namesOf = (kind: string) => phyNames.filter((name) => name.startsWith(kind));
  return namesOf('usb2').flatMap((name): GadgetPort[] => {
    const usb2 = getLanePhy(device, usage, name);
    if (!usb2) return [];
    const port = requireRoleSwitchBehind(device, usage, usb2);

    // The companion goes by the USB 2 entry's name, and is then known by its lane, under any name.
    const named = usage.enabledPorts('usb2').find((each) => each.name === name);
    const companion = named && usage.superSpeedPortsOf(named)[0];
    for (const candidate of companion ? namesOf('usb3') : []) {
      const usb3 = getLanePhy(device, usage, candidate);
      if (usb3 && usb3.port === companion) return [{ port, usb2: usb2.phy, usb3: usb3.phy }];
    }
    return [{ port, usb2: usb2.phy, usb3: undefined }];
  });
}

function enterDeviceRole(device: Device, { usb2, usb3 }: GadgetPort, scope: Scope): void {
  device.pm.get();
  scope.defer(() => device.pm.put());
  for (const phy of usb3 ? [usb2, usb3] : [usb2]) {
    phy.powerOn();
    scope.defer(() => phy.powerOff());
  }
  usb2.setMode('usb-otg', ROLE_SUBMODE.device);
  scope.defer(() => usb2.setMode('usb-otg', ROLE_SUBMODE.none));
}

function probe(device: Device, variant: XudcVariant): void {
  const { fork } = variant;
  // NVIDIA's kernel goes by position, and enables every clock that is listed.
  const entry = (name: string, index: number) => (fork ? { index } : { name });
  const range = getRange(device, entry('base', 0));
  claimRange(device, range);
  const regs = mapRange(device, range, { wholePages: true });
  const fpci = mapRegisters(device, entry('fpci', 1));
  const ipfs = variant.hasIpfs ? mapRegisters(device, entry('ipfs', 2)) : undefined;
  requestInterrupt(device, getInterrupt(device), () => device.pm.isActive && controller.handleInterrupt());
  const clocks = fork ? getClocks(device) : variant.clocks.map((name) => getClock(device, name));
  const supplies = variant.supplies.map((name) => getRegulator(device, name));
  const padctl = getPadctl(device, fork);
  for (const supply of supplies) supply.enable();
  const ports = getPorts(device, padctl, variant);
  const domains = fork ? findPartitions(device, variant, ['xusbb', 'xusba']) : getPartitions(device, ['dev', 'ss']);
  for (const domain of domains) device.pm.addDomain(domain);
  for (const { usb2, usb3 } of ports) {
    usb2.init();
    usb3?.init();
  }

  const controller = new XudcController(device, regs);

  // The controller sleeps, and no register is touched, until a port takes the device role.
  device.pm.enable({
    resume(scope) {
      for (const clock of clocks) {
        clock.enable();
        scope.defer(() => clock.disable());
      }
      ipfs?.modify(IPFS_CONFIGURATION, { enableFpci: 1 });
      fpci.write(FPCI_COMMAND, { io: 1, memory: 1, busMaster: 1 });
      fpci.modify(FPCI_BAR0, { base: barBase(FPCI_BAR0, Number(range.address)) });
      device.delay(100);
      ipfs?.modify(IPFS_INTERRUPT_MASK, { controller: 1 });
      controller.start();
    },
    suspend: () => controller.stop(),
  });
  const active = ports.find(({ port }) => defaultRoleOf(port) === 'device');
  for (const each of ports) {
    const enter = (scope: Scope) => enterDeviceRole(device, each, scope);
    if (each.port.node) followUsbRole(device, each.port.node, { role: 'device', isDefault: each === active, enter });
  }
}

/** The XUSB device controller. It is one of `usbGadgetPorts`, and serves whichever port has the device role. */
export const xudcDriver: Driver = driverWithVariants({
  name: 'tegra-xudc',
  kconfig: { symbols: ['USB_TEGRA_XUDC'] },
  variants: XUDC_VARIANTS,
  attachesOwnPowerDomains: true,
  probe: (device, variant) => withChipCheck(device, () => probe(device, variant)),
  audit: auditChip,
  properties: [PADCTL, ...supplyPropertiesOf(XUDC_VARIANTS)],
  unknownBinding: vendorController,
  forks: {
    'l4t-28': [],
    'l4t-32': [
      driverWithVariants({
        name: 'tegra-xudc',
        variants: FORKS['l4t-32'].xudcs,
        attachesOwnPowerDomains: true,
        probe,
        unknownBinding: (node) =>
          node.has('clock-names') && !node.has(PADCTL) ? 'it follows the binding of L4T 28 or older' : undefined,
      }),
    ],
  },
});
