import { DeviceError, mapRegisters, Providers, referenceTo } from '@sdk/core';
import type { Driver, Kernel, RegisterWindow, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { provideTransceiver } from '@sdk/phy-core';
import { COMPATIBLE, modeOf } from '../binding.js';
import { PHY_CONTROL } from '../registers.js';

const START_UP_US = 1000;
const kconfig = { symbols: ['AM335X_PHY_USB'] };

const CONTROL_MODULES: Service<Providers<RegisterWindow>, Kernel> = {
  name: 'am335x.control-modules',
  // Linux cannot tell a missing phandle from a module that has not probed yet.
  create: () =>
    new Providers({
      noun: 'control module',
      list: { property: 'ti,ctrl_mod', cells: 0 },
      whenUnlisted: 'EPROBE_DEFER',
    }),
};

export const controlDriver: Driver = {
  name: 'am335x-control-usb',
  compatible: [COMPATIBLE.control],
  kconfig,
  probe(device) {
    const regs = mapRegisters(device, 'phy_ctrl');
    mapRegisters(device, 'wakeup');
    device.kernel.service(CONTROL_MODULES).add(device, () => regs);
  },
};

export const phyDriver: Driver = {
  name: 'am335x-phy-driver',
  compatible: [COMPATIBLE.phy],
  kconfig,
  properties: ['ti,ctrl_mod'],
  probe(device) {
    const node = device.requireNode();
    const { item: regs } = device.kernel.service(CONTROL_MODULES).get(device);
    // With a number that the module lacks, Linux warns, and leaves the PHY off.
    const control = PHY_CONTROL[aliasOf(node)];
    const users = node.tree.nodesByProperty().get('phys') ?? [];
    const isHost = modeOf(users.find((user) => user.enabled && user.u32('phys') === node.phandle)) === 'host';
    const powerOff = () => control && regs.modify(control, { powerDown: 1, otgPowerDown: 1 });

    powerOff();
    provideTransceiver(device, (scope) => {
      if (control)
        regs.modify(control, { powerDown: 0, otgPowerDown: 0, detectVbus: Number(!isHost), detectSessionEnd: 1 });
      scope.defer(powerOff);
      device.delay(START_UP_US);
    });
  },
};

/** The driver knows which of the two PHYs it has only from this. */
function aliasOf(phy: DtNode): number {
  const aliases = phy.tree.root.child('aliases');
  const alias = aliases?.properties.find(
    ({ name }) => /^phy\d+$/.test(name) && phy.tree.find(aliases.string(name) ?? '') === phy,
  );
  if (alias) return Number(alias.name.slice('phy'.length));
  throw DeviceError.of('ENODEV', {
    id: 'am335x-phy-alias',
    message: `no alias phy0 or phy1 names ${phy.name}, so its driver cannot tell which PHY it is`,
    at: { node: phy },
    fix: `in /aliases, set phy0 (for USB0) or phy1 (for USB1) to ${referenceTo(phy)}`,
  });
}
