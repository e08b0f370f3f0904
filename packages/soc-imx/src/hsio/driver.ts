import { ClockSource, getClock, provideClocks } from '@sdk/clock';
import {
  DeviceError,
  getPowerDomain,
  mapRegisters,
  PowerDomain,
  providePowerDomains,
  readTree,
  Scope,
} from '@sdk/core';
import type { Device, Driver, RegisterWindow } from '@sdk/core';
import { specifiersOf } from '@sdk/dt';
import { waitForPaths } from './noc.js';
import { GPR0, GPR1, GPR2, GPR3 } from './registers.js';

const PLL_HZ = 100_000_000;

interface DomainData {
  /** In power-domain-names: the GPC's domain that it is made of. */
  readonly name: string;
  readonly clock?: string;
  readonly paths?: readonly string[];
  readonly fields?: readonly (keyof typeof GPR0.fields)[];
}

/** By the cell of a specifier. */
const DOMAINS: readonly DomainData[] = [
  { name: 'usb', clock: 'usb', paths: ['usb1', 'usb2'], fields: ['usbClock'] },
  { name: 'usb-phy1' },
  { name: 'usb-phy2' },
  { name: 'pcie', clock: 'pcie', paths: ['noc-pcie', 'pcie'], fields: ['pcieClock'] },
  { name: 'pcie-phy', fields: ['pciePhyApbReleased', 'pciePhyInitReleased'] },
];

/** A domain whose `on` takes others, which it gives back when it goes off. */
function stacked(device: Device, name: string, on: (scope: Scope) => void): PowerDomain {
  let held: Scope | undefined;
  return new PowerDomain(device, name, {
    on: () => void (held = Scope.attempt(on)),
    off() {
      for (const failure of held?.close() ?? []) device.log('error', failure.message);
    },
  });
}

function addPll(device: Device, regs: RegisterWindow, bus: PowerDomain): void {
  let held: Scope | undefined;
  const pll = new ClockSource(device, 'hsio_pll', {
    rate: () => PLL_HZ,
    enable() {
      held = Scope.attempt((scope) => {
        bus.use(scope);
        scope.defer(() => regs.modify(GPR3, { pllReleased: 0, pllOutput: 0 }));
        regs.modify(GPR2, { p: 12, m: 800, s: 4 });
        regs.modify(GPR3, { pllReleased: 1, pllOutput: 1 });
        regs.poll(GPR1, ({ pllLocked }) => pllLocked === 1, { timeoutUs: 100, what: 'the HSIO PLL to lock' });
      });
    },
    disable: () => void held?.close(),
  });
  provideClocks(device, () => pll);
}

/** Linux takes a domain that is unnamed, or in a malformed list, for none, and then crashes as it detaches that. */
function getBusDomain(device: Device): PowerDomain {
  try {
    readTree(() => specifiersOf(device.requireNode(), { property: 'power-domains', cells: '#power-domain-cells' }));
    return getPowerDomain(device, 'bus');
  } catch (error) {
    if (!DeviceError.is(error) || !error.finding || error.errno === 'EPROBE_DEFER') throw error;
    throw DeviceError.of('EFAULT', { ...error.finding, message: `${error.message}, so the kernel crashes` });
  }
}

/** The i.MX8M Plus's block control for high-speed I/O. */
export const hsioBlkCtrlDriver: Driver = {
  name: 'imx8mp-blk-ctrl',
  compatible: ['fsl,imx8mp-hsio-blk-ctrl'],
  kconfig: { symbols: ['IMX8M_BLK_CTRL'] },
  properties: ['interconnects', 'interconnect-names'],
  probe(device) {
    const node = device.requireNode();
    const regs = mapRegisters(device);
    if (node.cells('power-domains')?.length === 1 && node.strings('power-domain-names')?.includes('bus')) {
      throw DeviceError.of('EEXIST', {
        id: 'resource-not-listed',
        message: `${node.name} lists one power domain, and its driver needs six`,
        at: { node, property: 'power-domains' },
        fix: 'give power-domains an entry for each of power-domain-names',
      });
    }
    const bus = getBusDomain(device);
    const inputs = DOMAINS.map(({ name, clock, paths = [] }) => {
      waitForPaths(device, paths);
      return { clock: clock === undefined ? undefined : getClock(device, clock), parent: getPowerDomain(device, name) };
    });

    const domains = inputs.map(({ clock, parent }, index) => {
      const { name, fields = [] } = DOMAINS[index]!;
      const set = (value: number) => regs.modify(GPR0, Object.fromEntries(fields.map((field) => [field, value])));
      return stacked(device, `hsioblk-${name}`, (scope) => {
        bus.use(scope);
        const stopClock = clock?.source.users.use(scope);
        if (fields.length > 0) {
          set(1);
          scope.defer(() => set(0));
        }
        parent.use(scope);
        stopClock?.();
      });
    });
    providePowerDomains(device, ({ args }) => {
      const domain = args.length === 1 && domains[args[0] ?? 0];
      if (domain) return domain;
      throw new DeviceError('EINVAL', `it takes one cell, a domain from 0 to ${domains.length - 1}`);
    });
    addPll(device, regs, bus);
  },
};
