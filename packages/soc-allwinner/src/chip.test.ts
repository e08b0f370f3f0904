import { getPhy } from '@sdk/phy-core';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { chip } from './chip.js';
import { PHY_CONTROL, PHY_STATUS } from './registers.js';

function board({ clock = 3, more = '' } = {}) {
  const sim = new Simulator();
  const [subsystem] = chip.subsystems;
  for (const block of subsystem.blocks) sim.addBlock(block);
  subsystem.build(sim);
  return bootSnippet(
    `clocks: clocks { compatible = "example,allwinner-clocks"; reg = <0x10000000 0x100>; #clock-cells = <1>; };
     phy: phy { compatible = "example,allwinner-usb-phy"; reg = <0x10010000 0x100>; #phy-cells = <0>;
       clocks = <&clocks ${clock}>; clock-names = "ref"; ${more} };
     usb { compatible = "example,usb"; phys = <&phy>; };`,
    subsystem.drivers,
    { sim },
  );
}

it('powers the PHY, and leaves nothing on when its drivers go', () => {
  const { kernel, sim, device } = board();
  getPhy(device('/usb')).powerOn();
  expect(sim.block('usb-phy').clock('ref').value).toBe(24_000_000);
  kernel.shutdown();
  expect([kernel.countsInUse.size, sim.block('usb-phy').clock('ref').value]).toEqual([0, 0]);
});

it('never locks on the wrong clock', () => {
  const phy = getPhy(board({ clock: 4 }).device('/usb'));
  expect(() => phy.powerOn()).toThrow('timed out waiting for the USB PLL to lock');
});

it('never locks while it is held in reset', () => {
  const { sim } = board();
  sim.bus.write(0x1001_0000 + PHY_CONTROL.offset, 32, PHY_CONTROL.encode({ pllEnable: 1, reset: 1 }));
  sim.time.advance(1e9);
  expect(sim.bus.read(0x1001_0000 + PHY_STATUS.offset, 32)).toBe(0);
});

it('refuses a clock that the chip does not have', () => {
  expect(board({ clock: 8 }).device('/phy').error?.errno).toBe('ENOENT');
});

it('warns of a speed that the PHY cannot run at', () => {
  const phy = board({ more: 'maximum-speed = "super-speed";' }).device('/phy');
  expect([...phy.driver.audit(phy)]).toMatchObject([{ id: 'allwinner-phy-speed' }]);
});
