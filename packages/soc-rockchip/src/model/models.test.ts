// The models at their registers, with no driver.
import { dualRolePorts, usbConnectors } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { siliconOf } from '../test-support.js';

function silicon(family) {
  const { sim } = siliconOf(family);
  const set = (address, bit, value, width = 1) =>
    sim.bus.write(address, 32, (((2 ** width - 1) << (16 + bit)) | (value << bit)) >>> 0);
  return { sim, set, bit: (address, bit) => (sim.bus.read(address, 32) >>> bit) & 1 };
}

it("stops a clock at its own gate and at its parent's", () => {
  const { sim, set } = silicon('rk3568');
  const clock = sim.block('usb3otg0').clock('bus_clk');
  set(0xfdd2_0328, 8, 0);
  expect(clock.value).toBe(0);
  set(0xfdd2_0328, 0, 0);
  expect(clock.value).toBe(400e6);
  sim.bus.write(0xfdd2_0328, 32, 0xffff);
  expect(clock.value, 'a write without its mask').toBe(400e6);
});

it.each([
  ['rk3568', 0xfdd2_0044, 0xfdd2_0044, 10],
  ['rk3588', 0xfd7c_01c4, 0xfd7c_01d8, 15],
])('unlocks a PLL of the %s that is powered down', (family, control, status, lock) => {
  const { set, bit } = silicon(family);
  expect(bit(status, lock)).toBe(1);
  set(control, 13, 1);
  expect(bit(status, lock)).toBe(0);
});

it('cuts a block off while its domain is idle or down, and says so', () => {
  const { sim, set, bit } = silicon('rk3588');
  const state = () => [sim.block('ehci0').powerDomain().value, bit(0xfd8d_8120, 20), bit(0xfd8d_8290, 25)];
  expect(state()).toEqual([true, 0, 1]);
  set(0xfd8d_8110, 4, 1);
  expect(state()).toEqual([false, 1, 1]);
  set(0xfd8d_8150, 11, 1);
  expect(state()).toEqual([false, 1, 0]);
});

it('drives a pad only while its mux selects GPIO, and needs its clock', () => {
  const { sim, set } = silicon('rk3588');
  const pad = sim.block('gpio4').pin(8);
  expect(() => set(0xfec5_0000, 8, 1)).toThrow('clock is stopped');
  set(0xfd7c_0844, 4, 0);
  set(0xfec5_0000, 8, 1);
  set(0xfec5_0008, 8, 1);
  expect(pad.value).toBe(true);
  set(0xfd5f_8088, 0, 3, 4);
  expect(pad.value).toBeUndefined();
});

it('opens a USB 2 port only when the PHY is powered, clocked, out of reset and awake', () => {
  const { sim, set } = silicon('rk3588');
  const { gate } = usbConnectors(sim).find(({ name }) => name === 'usb2host0').wiring.usb2;
  expect(gate.value).toContain('suspended');
  set(0xfd5d_8008, 2, 0);
  expect(gate.value).toContain('powered down');
  set(0xfd5d_8008, 13, 0);
  expect(gate.value).toBeUndefined();
  for (const [address, bit, why] of [
    [0xfd7f_0a10, 9, 'reset "phy" is asserted'],
    [0xfd7f_0810, 7, 'clock "phyclk" is stopped'],
    [0xfd5d_8000, 0, '480 MHz clock'],
  ]) {
    set(address, bit, 1);
    expect(gate.value).toContain(why);
    set(address, bit, 0);
  }
});

it('senses the ID pin, and interrupts only for an event that is enabled', () => {
  const { sim, set, bit } = silicon('rk3568');
  const [{ host }] = dualRolePorts(sim);
  const state = () => [bit(0xfdca_00c0, 6), sim.block('usb2phy0').interrupt().value];
  set(0xfdca_0080, 4, 1);
  host.cable.set(true);
  expect(state()).toEqual([0, false]);
  host.cable.set(false);
  expect(state()).toEqual([1, true]);
  set(0xfdca_0088, 4, 1);
  expect(state()).toEqual([1, false]);
});
