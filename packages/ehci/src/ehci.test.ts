import { DeviceError } from '@sdk/core';
import { DmaFault } from '@sdk/sim';
import { usbDevices, usbDisks, usbKeyboards, UsbRequest } from '@sdk/usb';
import { UsbDisk, UsbHub, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { ASYNCLISTADDR, CONFIGFLAG, PORTSC, USBCMD, USBSTS } from './registers.js';
import { bench } from './test-support.js';

const pattern = (length) => Uint8Array.from({ length }, (_, index) => (index * 7 + (index >> 8)) & 0xff);
const endpointOf = (device, isIn) =>
  device.configuration.interfaces[0].endpoints.find(({ address }) => address >= 0x80 === isIn).address;

function withDevice(device, options?) {
  const board = bench(options);
  board.a.plug(device);
  board.tree();
  return { ...board, usb: usbDevices(board.kernel)[0] };
}

describe('root ports', () => {
  it('hands low- and full-speed devices to the companion, and takes the port back when they leave', () => {
    const { a, b, tree, device, operational } = bench();
    a.plug(new UsbKeyboard({ speed: 'low' }));
    b.plug(new UsbKeyboard());
    expect(tree()).toEqual([]);
    expect([0, 1].map((port) => operational.read(PORTSC(port)).companionOwns)).toEqual([1, 1]);
    expect(device.findings).toEqual([]);
    a.unplug();
    a.plug(new UsbDisk());
    expect(tree()).toEqual(['usb2-0 high disk']);
  });

  it('runs every speed itself with an embedded translator', () => {
    const { a, b, tree } = bench({ hasTranslator: true });
    a.plug(new UsbKeyboard({ speed: 'low' }));
    b.plug(new UsbHub({ speed: 'full', devices: [new UsbDisk()] }));
    expect(tree()).toEqual(['usb2-0 low keyboard', 'usb2-1 full hub', 'usb2-1.1 full disk']);
  });

  it('reaches slow devices through the translator of a high-speed hub', () => {
    const { a, tree } = bench();
    const inner = new UsbHub({ speed: 'full', devices: [new UsbKeyboard()] });
    a.plug(new UsbHub({ speed: 'high', devices: [new UsbKeyboard({ speed: 'low' }), inner] }));
    expect(tree()).toEqual([
      'usb2-0 high hub',
      'usb2-0.1 low keyboard',
      'usb2-0.2 full hub',
      'usb2-0.2.1 full keyboard',
    ]);
  });

  it('gives back the memory of a device that is unplugged', () => {
    const { a, tree, sim } = bench({ hasTranslator: true });
    tree();
    const before = sim.memory.bytesAllocated;
    a.plug(new UsbHub({ speed: 'high', devices: [new UsbKeyboard(), new UsbDisk()] }));
    expect(tree()).toHaveLength(3);
    a.unplug();
    expect(tree()).toEqual([]);
    expect(sim.memory.bytesAllocated).toBe(before);
  });
});

describe('transfers', () => {
  it.each(['high', 'full'])('writes and reads back a disk at %s speed, over many qTDs', (speed) => {
    const { kernel } = withDevice(new UsbDisk({ speed }), { hasTranslator: true });
    const [disk] = usbDisks(kernel);
    for (const blocks of [1, 32, 33, 301]) {
      const data = pattern(blocks * 512);
      disk.write(blocks, data);
      expect(Buffer.compare(disk.read(blocks, blocks), data)).toBe(0);
    }
  });

  it.each(['low', 'full', 'high'])('polls a %s-speed keyboard', (speed) => {
    const keyboard = new UsbKeyboard({ speed });
    const { kernel } = withDevice(keyboard, { hasTranslator: true });
    keyboard.type('Hello');
    kernel.run(200_000);
    const [host] = usbKeyboards(kernel);
    expect(host.readText()).toBe('Hello');
    host.setLeds(2);
    expect(keyboard.leds).toBe(2);
  });

  it('takes one report for each interval, and no more', () => {
    const keyboard = new UsbKeyboard();
    const { kernel, usb } = withDevice(keyboard, { hasTranslator: true });
    const period = 2 ** Math.floor(Math.log2(usb.configuration.interfaces[0].endpoints[0].interval));
    keyboard.type('abcdefghij');
    kernel.run(period * 1000 * 8);
    expect(usbKeyboards(kernel)[0].readText()).toBe('abcd');
  });

  it('skips to the status stage after a short packet in the first of several qTDs', () => {
    const { usb } = withDevice(new UsbDisk());
    const request = { direction: 'in', request: UsbRequest.getDescriptor, value: 0x100, length: 40_000 };
    expect([usb.control(request).length, usb.control(request).length]).toEqual([18, 18]);
  });

  it('goes on after a stall', () => {
    const { usb } = withDevice(new UsbDisk());
    expect(() => usb.control({ direction: 'in', request: 0x7f, length: 4 })).toThrow('stalled');
    expect(usb.control({ direction: 'in', request: UsbRequest.getStatus, length: 2 })).toHaveLength(2);
  });

  it('cancels a running transfer and a waiting one, and leaves the endpoint usable', () => {
    const { usb, kernel } = withDevice(new UsbDisk());
    const failures = [];
    const [first, second] = [0, 1].map(() => ({
      endpoint: endpointOf(usb, true),
      buffer: new Uint8Array(512),
      complete: ({ failure }) => failures.push(failure),
    }));
    usb.submit(first);
    usb.submit(second);
    kernel.run(10_000);
    expect(failures).toEqual([]);
    usb.cancel(first);
    usb.cancel(second);
    expect(failures).toEqual(['cancelled', 'cancelled']);
    expect(usbDisks(kernel)[0].read(0, 1)).toHaveLength(512);
  });

  it('tells a device that does not answer from one that stalls', () => {
    const { usb, a } = withDevice(new UsbDisk());
    a.unplug();
    expect(() => usb.write(endpointOf(usb, false), pattern(31))).toThrow('did not answer');
  });
});

describe('failures', () => {
  it('never comes out of reset without its PHY clock', () => {
    const { ready, tree, device } = bench();
    ready.set(false);
    tree();
    expect(device.error).toMatchObject({ errno: 'ETIMEDOUT', message: expect.stringContaining('to reset') });
  });

  it('misses a device that is plugged in later, on the wrong interrupt', () => {
    const { a, tree } = bench({ line: 41 });
    tree();
    a.plug(new UsbDisk());
    expect(tree()).toEqual([]);
  });

  it('dies when its DMA is refused', () => {
    const { sim, device, tree } = withDevice(new UsbDisk());
    sim.guardDma(() => {
      throw new DmaFault('blocked');
    });
    expect(tree()).toEqual([]);
    expect(device.findings.map(({ id }) => id)).toEqual(['ehci-died']);
  });

  it('refuses memory above 4 GiB', () => {
    expect(withDevice(new UsbDisk(), { memoryBase: 2 ** 32 }).device.error.errno).toBe('ENOMEM');
  });

  it('leaves no memory behind, whichever step fails', () => {
    for (let failing = 0, steps = 1; failing < steps; failing++) {
      let step = 0;
      const onStep = () => {
        if (step++ === failing) throw new DeviceError('EIO', 'injected');
      };
      const { kernel, sim } = withDevice(new UsbKeyboard(), { hasTranslator: true, kernel: { onStep } });
      kernel.shutdown();
      steps = Math.max(steps, step, 30);
      expect(sim.memory.bytesAllocated, `step ${failing}`).toBe(0);
    }
  });
});

describe('the model', () => {
  it('stays halted, with dead ports, until its PHY clock runs', () => {
    const { ready, a, operational } = bench();
    ready.set(false);
    a.plug(new UsbDisk());
    operational.write(USBCMD, { run: 1 });
    operational.write(CONFIGFLAG, { configured: 1 });
    operational.write(PORTSC(0), { power: 1 });
    const state = () => [operational.read(USBSTS).halted, operational.read(PORTSC(0)).connected];
    expect(state()).toEqual([1, 0]);
    ready.set(true);
    expect(state()).toEqual([0, 1]);
  });

  it.each([
    [1, 0],
    [10, 1],
  ])('after a port reset of %i ms has Port Enabled at %i, whatever software writes there', (ms, enabled) => {
    const { sim, a, operational } = bench({ hasTranslator: true });
    a.plug(new UsbDisk());
    operational.write(PORTSC(0), { power: 1 });
    operational.write(PORTSC(0), { power: 1, reset: 1 });
    sim.time.advance(ms * 1e6);
    operational.write(PORTSC(0), { power: 1, enabled: 1 });
    expect(operational.read(PORTSC(0)).enabled).toBe(enabled);
  });

  it('keeps a port suspended until software has ended its resume', () => {
    const { sim, a, operational } = bench({ hasTranslator: true });
    const after = (fields) => {
      operational.write(PORTSC(0), { power: 1, enabled: 1, ...fields });
      sim.time.advance(20e6);
      return operational.read(PORTSC(0)).suspended;
    };
    a.plug(new UsbDisk());
    const steps = [{ suspended: 1 }, { reset: 1 }, {}, { suspended: 1 }, {}, { resume: 1 }, {}];
    expect(steps.map(after)).toEqual([0, 0, 0, 1, 1, 1, 0]);
  });

  it('answers the doorbell only while the asynchronous schedule is on', () => {
    const { sim, operational } = bench();
    const head = sim.allocateDma(128, 128);
    head.write32(0, head.address + 2);
    head.write32(24, 0x40);
    operational.write(ASYNCLISTADDR, { address: head.address });
    for (const asyncEnable of [0, 1]) {
      operational.write(USBCMD, { run: 1, doorbell: 1, asyncEnable });
      sim.time.advance(1e6);
      expect(operational.read(USBSTS).asyncAdvance).toBe(asyncEnable);
    }
  });

  it('halts with a host system error on a schedule outside memory', () => {
    const { sim, operational } = bench();
    operational.write(USBCMD, { run: 1, asyncEnable: 1 });
    sim.time.advance(1e6);
    expect(operational.read(USBSTS)).toMatchObject({ halted: 1, systemError: 1 });
  });
});
