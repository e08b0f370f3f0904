import { usbDevices } from '@sdk/usb';
import { usbConnectors, UsbKeyboard } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { booted } from './test-support.js';

const connectorOf = ({ sim }, name) => usbConnectors(sim).find((each) => each.name === name);

it.each([
  ['a10', 'usb1', 0x01c2_00cc, 8, 'port 1 of the PHY has no clock'],
  ['a10', 'usb1', 0x01c2_00cc, 1, 'port 1 of the PHY is in reset'],
  ['a10', 'usb1', 0x01c1_4800, 0, 'not connected to its hosts'],
  ['a10', 'usb1', 0x01c2_090c, 6, 'VBUS is off'],
  ['a10', 'usb0', 0x01c0_0004, 0, 'the CPU has the SRAM'],
  ['a10', 'usb0', 0x01c1_3400, 12, 'there is no VBUS'],
  ['a10', 'usb0', 0x01c2_0060, 0, 'the MUSB is off'],
  ['h6', 'usb0', 0x0510_0410, 3, 'powered down'],
  ['h6', 'usb0', 0x0510_0420, 0, 'routed to the MUSB'],
  ['h6', 'dwc3', 0x0521_0014, 6, 'SuperSpeed clocks'],
  ['h6', 'dwc3', 0x0300_1a74, 30, 'the USB 3 PHY is off'],
])('%s: %s dies when the register at %d has bit %d flipped: %s', (board, name, address, bit, why) => {
  const run = booted(board);
  const connector = connectorOf(run, name);
  expect(connector.whyDead()).toBeUndefined();
  run.sim.bus.write(address, 32, (run.sim.bus.read(address, 32) ^ (1 << bit)) >>> 0);
  expect(connector.whyDead()).toContain(why);
});

it('switches VBUS with the ID pin', () => {
  const run = booted('a10');
  const socket = connectorOf(run, 'usb0');
  const stateAfter = (action) => {
    action();
    run.kernel.run(1e6);
    return [socket.wiring.vbus.value, usbDevices(run.kernel).length];
  };
  expect(stateAfter(() => socket.unplug())).toEqual([false, 1]);
  expect(stateAfter(() => socket.plug(new UsbKeyboard()))).toEqual([true, 2]);
});

it("hands a keyboard to the EHCI's companion", () => {
  const run = booted('h6');
  const socket = connectorOf(run, 'usb0');
  socket.unplug();
  socket.plug(new UsbKeyboard());
  run.kernel.run(1e6);
  expect(usbDevices(run.kernel).map(({ controller }) => controller.name)).toContain('5101400.usb');
});

it('drives no pin of a bank whose supply is off', () => {
  const run = booted('a10', '/ { io: io { compatible = "example,ldo"; }; }; &pio { vcc-ph-supply = <&io>; };');
  const socket = connectorOf(run, 'usb1');
  expect(socket.whyDead()).toBeUndefined();
  run.carrier.outputOf(run.tree.find('&io')).set(false);
  expect(socket.whyDead()).toBe('VBUS is off');
});
