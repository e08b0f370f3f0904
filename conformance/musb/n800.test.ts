import { Kernel, type IoWindow } from '@sdk/core';
import { addMusb } from '@sdk/musb';
import { QemuPlatform } from '@sdk/qemu';
import { usbDevices, usbKeyboards } from '@sdk/usb';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';

const GPMC_CS4_CONFIG7 = { address: 0x6800_a138n, mapsAt0x08000000: 0xf48 };
const TUSB6010 = { address: 0x0800_0000n, size: 0x1000, core: 0x400, fifos: 0x600, fifoStride: 0x20 };
const [CSR0, COUNT0, INDEX, FIFOS, FIFOS_END, REQUEST_PACKET] = [0x12, 0x18, 0x0e, 0x20, 0x60, 0x20];

/** The TUSB6010 has the core at one offset, and its FIFO ports at another. */
function tusb6010Registers(io: IoWindow): IoWindow {
  const place = (offset: number) =>
    offset >= FIFOS && offset < FIFOS_END
      ? TUSB6010.fifos + ((offset - FIFOS) / 4) * TUSB6010.fifoStride
      : TUSB6010.core + offset;
  let index = 0;
  return {
    read: (offset, width) => io.read(place(offset), width),
    write(offset, width, value) {
      if (offset === INDEX) index = value;
      // QEMU takes a short packet for the first part of a long one, and would answer with the rest of its buffer.
      if (index === 0 && offset === CSR0 && value & REQUEST_PACKET) io.write(place(COUNT0), 16, 64);
      io.write(place(offset), width, value);
    },
  };
}

/** The chip lets its interrupt out only after a timer, which a paused machine never runs. So the handler is polled. */
class PolledQemu extends QemuPlatform {
  private poll: (() => void) | undefined;

  override attachInterrupt(_line, _trigger, handler) {
    this.poll = handler;
    return () => (this.poll = undefined);
  }

  override idle(ns: number) {
    super.idle(ns);
    this.poll?.();
  }
}

describeWith(['qemu-system-arm'], "our MUSB host driver on QEMU's n800", () => {
  it("enumerates QEMU's keyboard, and talks to it", () => {
    const args = '-M n800 -usb -device usb-kbd,port=1 -audiodev none,id=a'.split(' ');
    const qemu = new PolledQemu({ program: 'qemu-system-arm', args, ram: { address: 0x8000_0000, size: 0x1000 } });
    onTestFinished(() => qemu.close());

    const glue = {
      init: () => qemu.map(GPMC_CS4_CONFIG7.address).write(0, 32, GPMC_CS4_CONFIG7.mapsAt0x08000000),
      interrupt: (core) => (core.handle(core.read()), true),
      registers: tusb6010Registers,
    };
    const probe = (device) => void addMusb(device, { mode: 'host', multipoint: true, endpoints: 5, ramBits: 12 }, glue);
    const kernel = new Kernel(qemu);
    const resources = { regs: [TUSB6010], interrupts: [{ name: 'mc', line: 0 }] };
    const controller = kernel.addDevice({ name: 'tusb6010', driver: { name: 'tusb6010', probe }, ...resources });
    kernel.run(10_000);

    const [device] = usbDevices(kernel);
    expect(controller.findings).toEqual([]);
    expect(device).toMatchObject({ address: 1, speed: 'full', vendorId: 0x0627, productId: 1 });
    expect([device.manufacturer, device.product]).toEqual(['QEMU', 'QEMU USB Keyboard']);
    expect(usbKeyboards(kernel)).toHaveLength(1);

    const hid = { type: 'class', recipient: 'interface' };
    device.control({ ...hid, direction: 'out', request: 0x0a, value: 0x2a00 });
    expect([...device.control({ ...hid, direction: 'in', request: 0x02, length: 1 })]).toEqual([0x2a]);
    expect(() => device.control({ direction: 'in', type: 'vendor', request: 0x55, length: 1 })).toThrow('stalled');
    kernel.shutdown();
  });
});
