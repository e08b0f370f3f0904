import { DeviceError } from '@sdk/core';
import { DmaFault } from '@sdk/sim';
import { usbDevices, usbDisks, usbKeyboards, UsbRequest } from '@sdk/usb';
import { UsbDisk, UsbHub, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { Hcca } from './descriptors.js';
import { CONTROL, HCCA, INTERRUPT_ENABLE, INTERRUPT_STATUS, PORT_COMMAND, PORT_STATUS, State } from './registers.js';
import { bench } from './test-support.js';

const pattern = (length) => Uint8Array.from({ length }, (_, index) => (index * 7 + (index >> 8)) & 0xff);
const endpointOf = (device, isIn) =>
  device.configuration.interfaces[0].endpoints.find(({ address }) => address >= 0x80 === isIn).address;

function withDevice(device, options?) {
  const board = bench(options);
  board.socket.plug(device);
  board.tree();
  return { ...board, usb: usbDevices(board.kernel)[0] };
}

describe('as a companion', () => {
  it.each([
    ['ehci', 'ohci'],
    ['ohci', 'ehci'],
  ])('gets the slow devices, and gives the port back when they leave (%s first)', (...enabled) => {
    const { socket, tree, devices } = bench({ enabled });
    const seen = [new UsbKeyboard({ speed: 'low' }), new UsbDisk(), new UsbKeyboard(), new UsbDisk()].map((device) => {
      socket.unplug();
      socket.plug(device);
      return tree().join();
    });
    expect(seen).toEqual(['ohci low keyboard', 'ehci high disk', 'ohci full keyboard', 'ehci high disk']);
    expect([devices.ehci.findings, devices.ohci.findings]).toEqual([[], []]);
  });

  it('has every device until the EHCI is configured, and again once that is unbound', () => {
    const { kernel, add, tree } = withDevice(new UsbDisk());
    expect(tree()).toEqual(['ohci full disk']);
    const ehci = add('ehci');
    expect(tree()).toEqual(['ehci high disk']);
    kernel.unbind(ehci);
    expect(tree()).toEqual(['ohci full disk']);
  });

  it('leaves a keyboard dead without a driver, except behind a high-speed hub', () => {
    const { socket, tree } = withDevice(new UsbKeyboard(), { enabled: ['ehci'] });
    expect(tree()).toEqual([]);
    socket.unplug();
    socket.plug(new UsbHub({ speed: 'high', devices: [new UsbKeyboard()] }));
    expect(tree()).toEqual(['ehci high hub', 'ehci full keyboard']);
  });
});

describe('transfers', () => {
  it('writes and reads back a disk, over many TDs', () => {
    const [disk] = usbDisks(withDevice(new UsbDisk()).kernel);
    for (const blocks of [1, 8, 9, 101]) {
      const data = pattern(blocks * 512);
      disk.write(blocks, data);
      expect(Buffer.compare(disk.read(blocks, blocks), data)).toBe(0);
    }
  });

  it('polls a low-speed keyboard behind a hub', () => {
    const keyboard = new UsbKeyboard({ speed: 'low' });
    const { kernel } = withDevice(new UsbHub({ speed: 'high', devices: [keyboard] }));
    keyboard.type('Hello');
    kernel.run(200_000);
    const [host] = usbKeyboards(kernel);
    expect(host.readText()).toBe('Hello');
    host.setLeds(2);
    expect(keyboard.leds).toBe(2);
  });

  it('takes one report for each interval, and no more', () => {
    const keyboard = new UsbKeyboard();
    const { kernel, usb } = withDevice(keyboard);
    const period = 2 ** Math.floor(Math.log2(usb.configuration.interfaces[0].endpoints[0].interval));
    keyboard.type('abcdefghij');
    kernel.run(period * 1000 * 8);
    expect(usbKeyboards(kernel)[0].readText()).toBe('abcd');
  });

  it('skips to the status stage after a short packet in the first of several TDs', () => {
    const { usb } = withDevice(new UsbDisk());
    const request = { direction: 'in', request: UsbRequest.getDescriptor, value: 0x100, length: 10_000 };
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
    const transfers = [0, 1].map(() => ({
      endpoint: endpointOf(usb, true),
      buffer: new Uint8Array(512),
      complete: ({ failure }) => failures.push(failure),
    }));
    for (const transfer of transfers) usb.submit(transfer);
    kernel.run(10_000);
    expect(failures).toEqual([]);
    for (const transfer of transfers) usb.cancel(transfer);
    expect(failures).toEqual(['cancelled', 'cancelled']);
    expect(usbDisks(kernel)[0].read(0, 1)).toHaveLength(512);
  });

  it('tells a device that does not answer from one that stalls', () => {
    const { usb, socket } = withDevice(new UsbDisk());
    socket.unplug();
    expect(() => usb.write(endpointOf(usb, false), pattern(31))).toThrow('did not answer');
  });
});

describe('failures', () => {
  it("never comes out of reset without its clock, and has Linux's errno", () => {
    const { ready, tree, devices } = bench();
    ready.set(false);
    tree();
    expect(devices.ohci.error).toMatchObject({ errno: 'EPERM', message: expect.stringContaining('to reset') });
  });

  it('dies when its DMA is refused', () => {
    const { sim, devices, tree } = withDevice(new UsbDisk());
    sim.guardDma(() => {
      throw new DmaFault('blocked');
    });
    expect(tree()).toEqual([]);
    expect(devices.ohci.findings.map(({ id }) => id)).toEqual(['ohci-died']);
  });

  it('refuses memory above 4 GiB', () => {
    expect(withDevice(new UsbDisk(), { memoryBase: 2 ** 32 }).devices.ohci.error.errno).toBe('ENOMEM');
  });

  it('leaves no memory behind, whichever step fails', () => {
    for (let failing = 0, steps = 1; failing < steps; failing++) {
      let step = 0;
      const onStep = () => {
        if (step++ === failing) throw new DeviceError('EIO', 'injected');
      };
      const { kernel, sim } = withDevice(new UsbKeyboard(), { kernel: { onStep } });
      kernel.shutdown();
      steps = Math.max(steps, step, 30);
      expect(sim.memory.bytesAllocated, `step ${failing}`).toBe(0);
    }
  });
});

describe('the model', () => {
  function operational() {
    const board = bench({ enabled: [] });
    const hcca = board.sim.allocateDma(Hcca.size, Hcca.size);
    board.regs.write(HCCA, { address: hcca.address });
    board.regs.write(CONTROL, { state: State.operational });
    return { ...board, hcca };
  }

  it('sees no device without port power or without its clock', () => {
    const { socket, regs, ready } = operational();
    const connected = () => regs.read(PORT_STATUS(0)).connected;
    socket.plug(new UsbDisk());
    expect(connected()).toBe(0);
    regs.write(PORT_COMMAND(0), { powerOn: 1 });
    expect(connected()).toBe(1);
    ready.set(false);
    expect(connected()).toBe(0);
  });

  it("sets no alarm while idle, and still has the frame number that Linux's watchdog reads", () => {
    const { sim, regs, hcca } = operational();
    expect(sim.time.nextAlarm).toBe(Infinity);
    sim.time.advance(275e6);
    regs.read(INTERRUPT_STATUS);
    expect(hcca.read32(Hcca.frameNumber)).toBe(275);
  });

  it('interrupts at the next frame when asked to, and then rests', () => {
    const { sim, regs, interrupt } = operational();
    regs.write(INTERRUPT_ENABLE, { master: 1, frame: 1 });
    expect(interrupt.value).toBe(false);
    sim.time.advance(1e6);
    expect([interrupt.value, sim.time.nextAlarm]).toEqual([true, Infinity]);
  });

  it('times the reset and the resume of a port', () => {
    const { sim, socket, regs } = operational();
    const after = (ms, command) => {
      regs.write(PORT_COMMAND(0), command);
      sim.time.advance(ms * 1e6);
      return regs.read(PORT_STATUS(0));
    };
    socket.plug(new UsbDisk());
    expect(after(9, { powerOn: 1, reset: 1 })).toMatchObject({ reset: 1, enabled: 0 });
    expect(after(1, {})).toMatchObject({ reset: 0, enabled: 1, resetChange: 1 });
    expect(after(30, { suspend: 1 })).toMatchObject({ suspended: 1 });
    expect(after(20, { resume: 1 })).toMatchObject({ suspended: 0, suspendChange: 1 });
  });
});
