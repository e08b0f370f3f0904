import { ClockSource, provideClocks } from '@sdk/clock';
import { DeviceError, provideInterrupts } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { provideResets } from '@sdk/reset';
import { Net, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { usbDevices } from '@sdk/usb';
import { addUsbConnector, UsbDisk } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { genericEhciDriver } from '../index.js';
import { EhciModel } from '../model/index.js';

/** A controller that works only while PHY `a` is powered, and suppliers that record what is asked of them. */
function boot(properties, { refused = '', others = '' } = {}) {
  const calls = [];
  const call = (what) => {
    if (what === refused) throw new DeviceError('EIO', what);
    calls.push(what);
    if (/^power (on|off) a$/.test(what)) ready.set(what.includes('on'));
  };
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'ehci', regs: [{ address: 0x1000, size: 0x100 }], interrupts: [{ line: 5 }] });
  const ready = new Net('PHY clock', !properties.includes('&a'));
  const model = new EhciModel({ time: sim.time, dma: block.dma(), interrupt: block.interrupt(), ports: 1, ready });
  block.map(0, model);
  const usb2 = { name: 'usb2-0', port: model.ports[0] };
  addUsbConnector(sim, { name: 'J1', controller: block, vbus: new Net('vbus', true), usb2 }).plug(new UsbDisk());

  const ccu = (device) => {
    provideInterrupts(device, ({ args: [line] }) => ({ line, trigger: 'level-high' }));
    provideResets(device, { count: 4, assert: (id) => call(`assert ${id}`), deassert: (id) => call(`deassert ${id}`) });
    provideClocks(device, ({ args: [id] }) => {
      if (id > 7) throw new DeviceError('EINVAL', `it has no clock ${id}`);
      const ops = { enable: () => call(`enable ${id}`), disable: () => call(`disable ${id}`) };
      return new ClockSource(device, `${id}`, ops);
    });
  };
  const phy = (device) => {
    const op = (what) => () => call(`${what} ${device.node.name}`);
    const setMode = (mode) => op(mode)();
    createPhy(device, {
      init: op('init'),
      exit: op('exit'),
      powerOn: op('power on'),
      powerOff: op('power off'),
      setMode,
    });
    providePhys(device);
  };
  const board = bootSnippet(
    `ccu: ccu { compatible = "ccu"; interrupt-controller; #interrupt-cells = <1>; #clock-cells = <1>; #reset-cells = <1>; };
     silent: silent { compatible = "silent"; #clock-cells = <0>; #reset-cells = <0>; #phy-cells = <0>; };
     a: a { compatible = "phy"; #phy-cells = <0>; };
     b: b { compatible = "phy"; #phy-cells = <0>; };
     ${others}
     usb@1000 { compatible = "generic-ehci"; reg = <0x1000 0x100>; interrupts-extended = <&ccu 5>; ${properties} };`,
    [genericEhciDriver, ...Object.entries({ ccu, phy }).map(([name, probe]) => ({ name, compatible: [name], probe }))],
    { sim },
  );
  board.kernel.run(1e6);
  return { calls, kernel: board.kernel, device: board.device('/usb@1000') };
}

const EVERYTHING = 'clocks = <&ccu 0>, <&ccu 1>; resets = <&ccu 2>; phys = <&a>, <&b>;';

it('takes resets, clocks and PHYs in the order of ehci-platform, and gives them back', () => {
  const { calls, kernel } = boot(EVERYTHING);
  expect(usbDevices(kernel)).toHaveLength(1);
  expect(calls.splice(0).join(', ')).toBe(
    'deassert 2, enable 0, enable 1, init a, init b, usb-host a, usb-host b, power on a, power on b',
  );
  kernel.shutdown();
  expect(calls.join(', ')).toBe('power off b, power off a, exit b, exit a, disable 1, disable 0, assert 2');
});

it('needs none of them', () => {
  const { calls, kernel } = boot('');
  expect([calls, usbDevices(kernel).length]).toEqual([[], 1]);
});

it.each(['clocks', 'resets', 'phys'])('defers until the provider of its %s is there', (property) => {
  expect(boot(`${property} = <&silent>;`).device.status).toBe('deferred');
});

it('enables four clocks at most', () => {
  expect(boot('clocks = <&ccu 0>, <&ccu 1>, <&ccu 2>, <&ccu 3>, <&silent>;').calls).toHaveLength(4);
});

it('carries on without a bad clock and those after it, and reports it', () => {
  const { calls, device } = boot('clocks = <&ccu 0>, <&ccu 9>, <&ccu 1>;');
  expect([device.status, calls]).toEqual(['bound', ['enable 0']]);
  expect(device.findings).toMatchObject([{ id: 'bad-specifier' }]);
});

it('fails for a reset that does not exist', () => {
  expect(boot('resets = <&ccu 9>;').device.error.errno).toBe('EINVAL');
});

it('refuses to be big-endian', () => {
  expect(boot('big-endian-regs;').device.error.errno).toBe('EINVAL');
});

it('takes the PHY named usb2-phy alone', () => {
  const { calls } = boot('phys = <&silent>, <&a>; phy-names = "usb3-phy", "usb2-phy";');
  expect(calls).toEqual(['init a', 'usb-host a', 'power on a']);
});

it('waits for a PHY whose provider is disabled', () => {
  const others = 'off: off { compatible = "phy"; #phy-cells = <0>; status = "disabled"; };';
  expect(boot('phys = <&off>, <&a>;', { others }).device.status).toBe('deferred');
});

it('does not wait for a no-op transceiver', () => {
  const others = 'nop: nop { compatible = "usb-nop-xceiv"; #phy-cells = <0>; };';
  expect(usbDevices(boot('phys = <&nop>, <&a>;', { others }).kernel)).toHaveLength(1);
});

it('takes no PHY from a list that it cannot count, and reports it', () => {
  const { calls, device } = boot('phys = <&a>, <&ccu>;');
  expect([calls, device.error.errno]).toEqual([[], 'ETIMEDOUT']);
  expect(device.findings).toMatchObject([{ id: 'malformed-property' }]);
});

it.each(['deassert 2', 'enable 1', 'init b', 'usb-host b', 'power on b'])('fails cleanly at %s', (refused) => {
  const { kernel, device } = boot(EVERYTHING, { refused });
  expect([device.error.errno, [...kernel.countsInUse]]).toEqual(['EIO', []]);
});
