import { readFileSync } from 'node:fs';
import { bootingWith, briefly, statuses, treeOf } from '@sdk/diagnosis/testing';
import { Simulator } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import * as plugin from '../index.js';
import { grfOf } from '../model/grf.js';
import { superSpeedOf } from '../model/superspeed.js';
import { grfsOf } from '../tables/grfs.js';
import { ADDRESSES, CDR_STATUS, LANE_MUX, PLL_MULTIPLIER, PLL_STATUS } from './registers.js';
import { portDisabledOf, POWER_UP, RECEIVE_LFPS } from './registers.js';
import { usbdp } from './subsystem.js';

const [PHY, USB] = ['/phy@fed80000', '/usb@fc000000'];
const example = readFileSync(new URL('../../boards/rk3588-example.dts', import.meta.url), 'utf8');
const TYPE_C = `port { phy_ep: endpoint { remote-endpoint = <&socket_ep>; }; }; };
  / { connector { compatible = "usb-c-connector"; port { socket_ep: endpoint { remote-endpoint = <&phy_ep>; }; }; };`;

function outcomeOf(properties) {
  const source = `#include "example.dts"\n&usbdp_phy0 { ${properties} };`;
  const report = bootingWith(plugin).reportOn(treeOf(source, { '/example.dts': example }));
  const speed = report.usb.find(({ controller }) => controller === USB)?.speed;
  return [speed ?? statuses(report)[USB], ...briefly(report).map((finding) => finding.replace(` ${PHY}`, ''))];
}

it.each([
  ['', 'super'],
  ['rockchip,dp-lane-mux = <2 3>;', 'super'],
  ['rockchip,dp-lane-mux = <1 0>;', 'super'],
  ['rockchip,dp-lane-mux = <0 1 2 3>;', 'full'],
  ['maximum-speed = "high-speed";', 'full'],
  ['rockchip,dp-lane-mux = <1 2>;', 'high', 'error rockchip-usbdp-lanes'],
  ['rockchip,dp-lane-mux = <1 2 3>;', 'deferred', 'error rockchip-usbdp-lanes'],
  ['rockchip,dp-lane-mux = <3 4>;', 'deferred', 'error rockchip-usbdp-lanes'],
  ['rockchip,dp-lane-mux = <3 3>;', 'deferred', 'error rockchip-usbdp-lanes'],
  ['clock-names = "ref";', 'deferred', 'error resource-not-listed'],
  ['/delete-property/ rockchip,vo-grf;', 'deferred', 'error resource-not-listed'],
  ['rockchip,usbdpphy-grf = <&usb_grf>;', 'deferred', 'error wrong-syscon'],
  ['}; &usb_host0_xhci { phys = <&u2phy0_otg>, <&usbdp_phy0 6>;', 'high', `error rockchip-usbdp-lanes ${USB}`],
  [TYPE_C, 'super', 'warning rockchip-usbdp-orientation'],
  [`orientation-switch; ${TYPE_C}`, 'super'],
])('gives its port a speed, or keeps its controller down, with %s', (properties, ...outcome) => {
  expect(outcomeOf(properties)).toEqual(outcome);
});

describe('the model', () => {
  /** Starts the second PHY, changes one thing, and says which of the PLL, each receiver and the PIPE is ready. */
  function readyAfter(change) {
    const sim = new Simulator();
    const subsystem = usbdp('rk3588');
    for (const block of [...grfsOf('rk3588'), ...subsystem.blocks]) sim.addBlock(block);
    subsystem.build(sim);
    const [phy, grf] = [sim.block('usbdp-phy1'), grfOf(sim, 'usbdp-phy1-grf')];
    const write = (register, values) => sim.bus.write(ADDRESSES[1] + register.offset, 32, register.encode(values));
    for (const name of ['refclk', 'immortal', 'pclk']) phy.clock(name).set(24e6);
    for (const { name } of phy.description.resets) phy.reset(name).set(false);
    for (const bits of [POWER_UP, RECEIVE_LFPS]) grf.set(bits, 1);
    write(PLL_MULTIPLIER, { multiplier: 104 });
    change({ sim, phy, grf, write });
    sim.time.advance(1e6);
    const isLocked = (register) => register.decode(sim.bus.read(ADDRESSES[1] + register.offset, 32)).locked;
    return [...[PLL_STATUS, CDR_STATUS(0), CDR_STATUS(1)].map(isLocked), +superSpeedOf(sim, 'usb3otg1').value].join('');
  }

  it.each([
    ['nothing amiss', () => {}, '1111'],
    ['no reference clock', ({ phy }) => phy.clock('refclk').set(0), '0000'],
    ['another reference clock than it is set for', ({ phy }) => phy.clock('refclk').set(26e6), '0000'],
    ['its common block in reset', ({ phy }) => phy.reset('cmn').set(true), '0000'],
    ['no power', ({ grf }) => grf.set(POWER_UP, 0), '0000'],
    ['its lanes in reset', ({ phy }) => phy.reset('lane').set(true), '1000'],
    ['no LFPS receiver', ({ grf }) => grf.set(RECEIVE_LFPS, 0), '1000'],
    ['lane 1 given to DisplayPort', ({ write }) => write(LANE_MUX, { isDp: 0b0010 }), '1011'],
    ['a lane of each pair given away', ({ write }) => write(LANE_MUX, { isDp: 0b0110 }), '1000'],
    ['its PCS in reset', ({ phy }) => phy.reset('pcs_apb').set(true), '1110'],
    ["its controller's port disabled", ({ sim }) => grfOf(sim, 'usb-grf').set(portDisabledOf(1), 1), '1110'],
  ])('is ready as far as it can be with %s', (_what, change, ready) => {
    expect(readyAfter(change)).toBe(ready);
  });

  it('is a bus error without its bus clock', () => {
    expect(() => readyAfter(({ phy }) => phy.clock('pclk').set(0))).toThrow('its clock "pclk" is stopped');
  });
});
