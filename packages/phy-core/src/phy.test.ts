import { DeviceError, Kernel } from '@sdk/core';
import { provideRegulator } from '@sdk/regulator';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { createPhy, getPhy, providePhys } from './index.js';

const errno = (name) => expect.objectContaining({ errno: name });

function board({ status = 'okay' } = {}) {
  const calls = [];
  const failing = new Set();
  const instances = [];
  const noting = (name) => () => {
    if (failing.has(name)) throw new DeviceError('EIO', `${name} failed`);
    calls.push(name);
  };
  const ops = Object.fromEntries(
    ['init', 'exit', 'powerOn', 'powerOff', 'setMode', 'reset', 'calibrate'].map((name) => [name, noting(name)]),
  );
  const probes = {
    rail: (device) => provideRegulator(device, { enable: noting('rail on'), disable: noting('rail off') }),
    pad(device) {
      device.pm.enable({ resume: noting('wake'), suspend: noting('sleep') });
      for (const node of device.node.children) if (node.enabled) instances.push(createPhy(device, ops, { node }));
      providePhys(device);
    },
    indexed(device) {
      const phys = ['host', 'device'].map((name) => createPhy(device, {}, { name }));
      const translate = ({ args: [index] }) => {
        if (!phys[index]) throw new DeviceError('ENODEV', 'it has PHYs 0 and 1');
        return phys[index];
      };
      providePhys(device, { translate });
    },
  };
  const { kernel, device } = bootSnippet(
    `rail: rail { compatible = "rail"; };
     pad { compatible = "pad"; status = "${status}";
       lane: lane { #phy-cells = <0>; phy-supply = <&rail>; }; off: off { #phy-cells = <0>; status = "disabled"; }; };
     indexed: indexed { compatible = "indexed"; #phy-cells = <1>; };
     a { compatible = "user"; phys = <&lane>, <&indexed 1>, <&off>, <&indexed 2>; phy-names = "lane", "usb", "off", "wild"; };
     b { compatible = "user"; phys = <&lane>; };`,
    Object.entries(probes).map(([name, probe]) => ({ name, compatible: [name], probe })),
  );
  return { kernel, calls, failing, instances, a: device('/a'), b: device('/b') };
}

describe('getting a PHY', () => {
  it('goes by name or index, through simple or custom translation', () => {
    const { a } = board();
    expect([getPhy(a, 'lane').instance.name, getPhy(a, { index: 1 }).instance.name]).toEqual(['lane', 'device']);
  });

  it.each(['unlisted', 'off', 'wild'])('is ENODEV for "%s", or nothing if optional', (name) => {
    const { a } = board();
    expect(() => getPhy(a, name)).toThrow(errno('ENODEV'));
    expect(getPhy(a, { name, optional: true })).toBeUndefined();
    expect(a.findings.map(({ id }) => id)).toEqual(name === 'wild' ? ['bad-specifier'] : []);
  });

  it('defers on an absent provider, even if optional', () => {
    expect(() => getPhy(board({ status: 'disabled' }).a, { optional: true })).toThrow(errno('EPROBE_DEFER'));
  });

  it('goes through a lookup table where there is no tree', () => {
    const kernel = new Kernel(new Simulator());
    let phy;
    const lookups = { phys: [{ name: 'usb', provider: 'transceiver', args: [1] }] };
    kernel.addDevice({
      name: 'udc',
      lookups,
      driver: { name: 'udc', probe: (device) => (phy = getPhy(device, 'usb')) },
    });
    kernel.settle();
    expect(phy).toBeUndefined();
    const probe = (device) => (
      ['first', 'second'].forEach((name) => createPhy(device, {}, { name })),
      providePhys(device)
    );
    kernel.addDevice({ name: 'transceiver', driver: { name: 'transceiver', probe } });
    kernel.settle();
    expect(phy.instance.name).toBe('second');
  });

  it('cannot be destroyed while held, nor be got once destroyed', () => {
    const { a, instances } = board();
    const phy = getPhy(a);
    expect(() => instances[0].destroy()).toThrow('PHY lane is held by a');
    phy.put();
    expect(() => phy.init()).toThrow('it has been put');
    instances[0].destroy();
    expect(() => getPhy(a)).toThrow(errno('ENODEV'));
  });
});

describe('counting', () => {
  it('reaches the provider for the first and last user, init and power apart', () => {
    const { a, b, calls, kernel } = board();
    const [one, two] = [getPhy(a), getPhy(b)];
    for (const phy of [one, two]) phy.init();
    expect(calls.splice(0)).toEqual(['wake', 'init', 'sleep']);
    for (const phy of [one, two]) phy.powerOn();
    expect(calls.splice(0)).toEqual(['rail on', 'wake', 'powerOn']);
    one.put();
    expect(calls).toEqual([]);
    kernel.unbind(b);
    expect(calls).toEqual(['powerOff', 'sleep', 'rail off', 'wake', 'exit', 'sleep']);
    expect(kernel.countsInUse.size).toBe(0);
  });

  it.each(['init', 'powerOn', 'wake', 'rail on'])('rolls back when %s fails, so that a retry starts afresh', (step) => {
    const { a, calls, failing, kernel } = board();
    const phy = getPhy(a);
    const action = step === 'init' ? 'init' : 'powerOn';
    failing.add(step);
    expect(() => phy[action]()).toThrow(`${step} failed`);
    expect(kernel.countsInUse.size).toBe(0);
    failing.clear();
    phy[action]();
    expect(calls.filter((call) => call === action)).toHaveLength(1);
  });

  it('stays powered when power-off fails, and refuses one too many', () => {
    const { a, failing } = board();
    const phy = getPhy(a);
    phy.powerOn();
    failing.add('powerOff');
    expect(() => phy.powerOff()).toThrow('powerOff failed');
    expect(phy.instance.isPowered).toBe(true);
    expect(() => phy.exit()).toThrow(errno('EINVAL'));
  });

  it('wakes the provider for a mode, a reset and a calibration, and keeps only a mode that was taken', () => {
    const { a, calls, failing } = board();
    const phy = getPhy(a);
    phy.setMode('usb-host');
    phy.reset();
    phy.calibrate();
    expect(calls).toEqual(['setMode', 'reset', 'calibrate'].flatMap((call) => ['wake', call, 'sleep']));
    failing.add('setMode');
    expect(() => phy.setMode('usb-device')).toThrow('setMode failed');
    expect(phy.instance.mode).toBe('usb-host');
  });
});
