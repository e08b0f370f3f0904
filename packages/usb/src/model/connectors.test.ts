import { describe, expect, it } from 'vitest';
import { bench, benchWith } from '../test-support.js';
import { addUsbConnector, removeUsbConnector, usbConnectors, UsbDisk, UsbHub, UsbKeyboard } from './index.js';

describe('a connector', () => {
  it('is listed by its own simulator alone', () => {
    bench();
    expect(usbConnectors(bench().sim)).toMatchObject([{ name: 'J1', portNames: ['usb2', 'usb3'], superSpeed: true }]);
  });

  it('shows a device only while there is VBUS', () => {
    const { connector, vbus, tree } = benchWith(new UsbDisk());
    vbus.set(false);
    expect([tree(), connector.whyDead()]).toEqual([[], 'VBUS is off']);
    vbus.set(true);
    expect([tree(), connector.whyDead()]).toEqual([['usb3 super'], undefined]);
  });

  it('falls back to USB 2 while the SuperSpeed link is closed, and says why', () => {
    const { connector, usb2, superSpeed, tree } = benchWith(new UsbDisk());
    superSpeed.gate.set('the lane is clamped');
    expect([tree(), connector.whyDead()]).toEqual([['usb2 high'], 'the lane is clamped']);
    usb2.gate.set('the pad is off');
    expect([tree(), connector.whyDead()]).toEqual([[], 'the pad is off']);
    superSpeed.gate.set(undefined);
    expect([tree(), connector.whyDead()]).toEqual([['usb3 super'], undefined]);
  });

  it('does not blame a link that the device has no use for', () => {
    const { connector, usb2, superSpeed } = benchWith(new UsbKeyboard());
    superSpeed.gate.set('the lane is clamped');
    expect(connector.whyDead()).toBeUndefined();
    usb2.port.powered.set(false);
    expect(connector.whyDead()).toBe('port usb2 is not powered');
  });

  it('needs both links for a SuperSpeed hub', () => {
    const { connector, usb2, tree } = benchWith(new UsbHub());
    usb2.gate.set('the pad is off');
    expect([tree(), connector.whyDead()]).toEqual([['usb3 super'], 'the pad is off']);
  });

  it('gives up its device and its links when it is removed', () => {
    const disk = new UsbDisk();
    const { sim, connector, tree } = benchWith(disk);
    expect(connector.device).toBe(disk);
    removeUsbConnector(sim, connector);
    expect([usbConnectors(sim), connector.device, tree()]).toEqual([[], undefined, []]);
    expect(() => connector.plug(disk)).toThrow('J1 has been removed');
    expect(() => removeUsbConnector(sim, connector)).toThrow('J1 is not a connector of this board');

    addUsbConnector(sim, { ...connector.wiring, name: 'J2', controller: connector.controller }).plug(disk);
    expect(tree()).toEqual(['usb3 super']);
  });

  it('refuses a second device, and a device that is plugged in elsewhere', () => {
    const keyboard = new UsbKeyboard();
    const [first, second] = [benchWith(keyboard), bench()];
    expect(() => first.connector.plug(new UsbDisk())).toThrow('J1 already has a device in it');
    expect(() => second.connector.plug(keyboard)).toThrow('cannot be plugged into two ports');
    second.connector.plug(new UsbDisk());
    expect([first.tree(), second.tree()]).toEqual([['usb2 full'], ['usb3 super']]);
  });
});
