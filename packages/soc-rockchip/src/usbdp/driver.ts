import { getClock, getClocks, type Clock } from '@sdk/clock';
import { DeviceError, getRange, getSyscon, hex, listOf, mapRegisters, UseCount, writeBits } from '@sdk/core';
import type { Device, Driver, Scope } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import { carriesSuperSpeed, DP_LANES, PhyType } from './binding.js';
import { auditUsbdp, dpForUsb, dpLanesOf } from './mistakes.js';
import { ADDRESSES, CDR_STATUS, COMPATIBLE, LANE_MUX, lanesOfPair, MULTIPLIERS, PLL_MULTIPLIER } from './registers.js';
import { PLL_STATUS, PortConfig, portConfigOf, POWER_UP, RECEIVE_LFPS } from './registers.js';

const RESET_US = 10_000;
const LOCK_US = 100_000;
const OWN_GRF = 'rockchip,usbdpphy-grf';

function indexOf(device: Device): number {
  const { address, site } = getRange(device);
  const index = ADDRESSES.indexOf(Number(address));
  if (index >= 0) return index;
  throw DeviceError.of('ENODEV', {
    id: 'driver-error',
    message: `the driver knows no USB-DP PHY at ${hex(address)}`,
    at: site,
    fix: `give it the address ${listOf(ADDRESSES.map(hex), 'or')}`,
    symptom: true,
  });
}

function referenceClockOf(device: Device, count: number): Clock {
  const node = device.requireNode();
  const index = node.strings('clock-names')?.findIndex((name) => name.startsWith('refclk')) ?? -1;
  if (index >= 0 && index < count) return getClock(device, { index });
  throw DeviceError.of('EINVAL', {
    id: 'resource-not-listed',
    message: `${node.name} has no clock named "refclk"`,
    at: { node, property: 'clock-names' },
    fix: 'list the reference clock in clocks, and name it "refclk"',
  });
}

/** False if the wait times out. */
function inTime(wait: () => unknown): boolean {
  try {
    wait();
    return true;
  } catch (error) {
    if (DeviceError.is(error, 'ETIMEDOUT')) return false;
    throw error;
  }
}

function probe(device: Device): void {
  const node = device.requireNode();
  const regs = mapRegisters(device);
  const index = indexOf(device);
  const syscon = (property: string, kind: string) =>
    getSyscon(device, { property, compatible: `rockchip,rk3588-${kind}` }).io;
  syscon('rockchip,u2phy-grf', 'usb2phy-grf');
  const grf = syscon(OWN_GRF, 'usbdpphy-grf');
  const usbGrf = syscon('rockchip,usb-grf', 'usb-grf');
  syscon('rockchip,vo-grf', 'vo0-grf');
  const dpLanes = dpLanesOf(node);
  for (const name of ['sbu1-dc', 'sbu2-dc']) getGpio(device, { name, optional: true, initial: 'inactive' });
  const clocks = getClocks(device);
  const reference = referenceClockOf(device, clocks.length);
  const reset = (name: string) => getReset(device, name);
  const [usbResets, busResets] = [['init', 'cmn', 'lane'].map(reset), ['pcs_apb', 'pma_apb'].map(reset)];
  const assertAll = () => [...usbResets, ...busResets].forEach((each) => each.assert());
  const hasUsbLanes = dpLanes !== 0b1111;

  function startUsbLanes(): void {
    for (const each of usbResets) each.deassert();
    const wait = { timeoutUs: LOCK_US, what: 'the USB-DP PHY to lock' };
    if (!inTime(() => regs.poll(PLL_STATUS, ({ calibrated, locked }) => calibrated + locked === 2, wait))) {
      throw DeviceError.of('EPROBE_DEFER', {
        id: 'rockchip-usbdp-no-lock',
        message: `the PLL of ${node.name} does not lock, so its controller's probe is put off for ever`,
        at: { node },
        fix: `check that its clocks, its resets and ${OWN_GRF} are those of USB-DP PHY ${index}`,
        symptom: true,
      });
    }
    const pair = dpLanes & lanesOfPair(0) ? 1 : 0;
    if (!inTime(() => regs.poll(CDR_STATUS(pair), ({ locked }) => locked === 1, wait))) {
      device.log('error', `the receiver of lane ${2 * pair} does not lock`);
    }
  }

  function start(scope: Scope): void {
    scope.defer(assertAll);
    for (const clock of clocks) {
      clock.enable();
      scope.defer(() => clock.disable());
    }
    assertAll();
    device.delay(RESET_US);
    if (hasUsbLanes) writeBits(grf, RECEIVE_LFPS, 1);
    writeBits(grf, POWER_UP, 1);
    for (const each of busResets) each.deassert();
    const multiplier = MULTIPLIERS[reference.rate];
    if (multiplier === undefined) {
      throw DeviceError.of('EINVAL', {
        id: 'rockchip-usbdp-no-lock',
        message: `the reference clock of ${node.name} runs at ${reference.rate / 1e6} MHz, and its PLL takes only 24 or 26`,
        at: { node, property: 'clocks' },
        fix: 'give CLK_USBDPPHY_MIPIDCPPHY_REF as "refclk", and leave its rate alone',
        symptom: true,
      });
    }
    regs.write(PLL_MULTIPLIER, { multiplier });
    regs.write(LANE_MUX, { isDp: dpLanes });
    if (hasUsbLanes) startUsbLanes();
  }

  const running = new UseCount(device.kernel, `USB-DP PHY ${index}`, { start });
  const usb3 = createPhy(device, {
    init(scope) {
      const isSuperSpeed = carriesSuperSpeed(node);
      if (isSuperSpeed) running.use(scope);
      writeBits(usbGrf, portConfigOf(index), isSuperSpeed ? PortConfig.superSpeed : PortConfig.usb2Only);
    },
  });
  const dp = createPhy(device, { powerOn: (scope) => void (dpLanes !== 0 && running.use(scope)) });
  providePhys(device, {
    translate({ args: [type], consumer, site }) {
      if (type === PhyType.dp && site && consumer.compatible.includes('snps,dwc3')) consumer.report(dpForUsb(site));
      if (type === PhyType.usb3 || type === PhyType.dp) return type === PhyType.dp ? dp : usb3;
      throw new DeviceError('EINVAL', `it takes PHY_TYPE_USB3 or PHY_TYPE_DP, and not ${type ?? 'an empty specifier'}`);
    },
  });
}

/** Linux's rockchip-usbdp-phy, as far as USB goes. A Type-C plug is always the right way up. */
export const usbdpPhyDriver: Driver = {
  name: 'rockchip-usbdp-phy',
  kconfig: { symbols: ['PHY_ROCKCHIP_USBDP'] },
  compatible: [COMPATIBLE],
  probe,
  audit: ({ node }) => (node ? auditUsbdp(node) : []),
  properties: [DP_LANES, 'orientation-switch', 'mode-switch', 'maximum-speed'].concat(
    ['u2phy', 'usbdpphy', 'usb', 'vo'].map((name) => `rockchip,${name}-grf`),
  ),
};
