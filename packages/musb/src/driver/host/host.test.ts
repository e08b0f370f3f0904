import { usbDevices, usbDisks, usbKeyboards } from '@sdk/usb';
import { SimulatedUsbDevice, UsbDisk, UsbHub, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { JZ4770_MUSB } from '../../model/index.js';
import { RXCSR, Rx } from '../../registers.js';
import { endpoint, failing, hostWith, IDS, pattern, rawFunction } from '../../test-support.js';

function hostWithRaw(settings, options = {}) {
  const raw = rawFunction(...settings);
  return { raw, ...hostWith(new SimulatedUsbDevice({ ...IDS, speed: 'high' }, raw), options) };
}

function submit(usb, address, buffer) {
  const transfer = { endpoint: address, buffer, result: undefined, complete: (result) => (transfer.result = result) };
  usb.submit(transfer);
  return transfer;
}

describe('the host', () => {
  it.each(['low', 'full', 'high'])('reads a keyboard at %s speed', (speed) => {
    const keyboard = new UsbKeyboard({ speed });
    const { kernel, tree } = hostWith(keyboard);
    keyboard.type('Hello');
    expect(tree()).toEqual([`musb ${speed}`]);
    expect(usbKeyboards(kernel)[0].readText()).toBe('Hello');
  });

  it.each(['full', 'high'])('writes and reads a disk at %s speed, no faster than the wire', (speed) => {
    const { kernel, sim } = hostWith(new UsbDisk({ speed }));
    const [disk] = usbDisks(kernel);
    const data = pattern(1 << 16);
    disk.write(3, data);
    const start = sim.now();
    expect(Buffer.compare(disk.read(3, 128), data)).toBe(0);
    expect(data.length / ((sim.now() - start) / 1000)).toBeLessThan(speed === 'high' ? 53.3 : 1.3);
  });

  it('reaches slow devices through the translator of a hub', () => {
    const keyboard = new UsbKeyboard({ speed: 'low' });
    const { kernel, tree } = hostWith(new UsbHub({ devices: [keyboard, new UsbDisk()] }));
    expect(tree()).toEqual(['musb high', 'musb.1 low', 'musb.2 high']);
    keyboard.type('a');
    kernel.run(50_000);
    expect([usbKeyboards(kernel)[0].readText(), usbDisks(kernel).length]).toEqual(['a', 1]);
  });

  it('without multipoint, serves one device and nothing behind a hub', () => {
    const options = { silicon: { ...JZ4770_MUSB, multipoint: false }, config: { multipoint: false } };
    expect(usbDisks(hostWith(new UsbDisk(), options).kernel)).toHaveLength(1);
    const { tree, host } = hostWith(new UsbHub({ devices: [new UsbDisk()] }), options);
    expect(tree()).toEqual(['musb high']);
    expect(host.device.findings[0].message).toContain('not multipoint');
  });

  it('sees nothing until its transceiver works and its ID pin is grounded', () => {
    const { host, tree } = hostWith(new UsbKeyboard());
    for (const input of [host.transceiverReady, host.idGrounded]) {
      input.set(false);
      expect(tree()).toEqual([]);
      input.set(true);
      expect(tree()).toEqual(['musb full']);
    }
  });

  it('ends a read at a short or an empty packet, and reports one that is too long', () => {
    const { raw, usb } = hostWithRaw([[endpoint(0x81)]]);
    for (const length of [700, 512, 0, 100]) raw.at(0x81).send(pattern(length));
    expect(usb.read(0x81, 4096)).toEqual(pattern(700));
    expect(usb.read(0x81, 4096)).toEqual(pattern(512));
    expect(() => usb.read(0x81, 64)).toThrow(failing('babble'));
  });

  it('reports a stall with what moved before it, and works once it is cleared', () => {
    const { raw, usb } = hostWithRaw([[endpoint(0x02)]]);
    raw.at(2).receive(1024, () => raw.at(2).halt());
    expect(() => usb.write(2, pattern(2048))).toThrow(failing('stall', { transferred: 1024 }));
    usb.clearHalt(2);
    let received;
    raw.at(2).receive(512, (data) => (received = data));
    usb.write(2, pattern(5));
    expect(received).toEqual(pattern(5));
  });

  it('lets a bulk pipe past one that is being refused, and keeps the toggle of each', () => {
    const { raw, usb, host, kernel } = hostWithRaw([[endpoint(0x81), endpoint(0x82)]]);
    const toggle = () => (host.model.write(0x0e, 8, 1), (host.model.read(RXCSR.offset, 16) & Rx.toggle) !== 0);
    raw.at(0x81).send(pattern(512));
    const slow = submit(usb, 0x81, new Uint8Array(1024));
    raw.at(0x82).send(pattern(513));
    expect(usb.read(0x82, 1024)).toEqual(pattern(513));
    // The slow pipe has the endpoint again, after one packet; the other has had two.
    expect([slow.result, toggle()]).toEqual([undefined, true]);
    raw.at(0x81).send(pattern(3));
    kernel.run(1000);
    expect([slow.result, toggle()]).toEqual([{ transferred: 515 }, false]);
  });

  it('cancels a transfer that times out, and sends none of it later', () => {
    const { raw, usb } = hostWithRaw([[endpoint(0x02)]]);
    expect(() => usb.write(2, pattern(100), { timeoutUs: 30_000 })).toThrow(failing('timeout'));
    let received;
    raw.at(2).receive(512, (data) => (received = data));
    usb.write(2, pattern(7));
    expect(received).toEqual(pattern(7));
  });

  it('ends what is pending as gone when the device is pulled', () => {
    const { usb, host, tree } = hostWithRaw([[endpoint(0x81)]]);
    const transfers = [submit(usb, 0x81, new Uint8Array(8)), submit(usb, 0x81, new Uint8Array(8))];
    host.connector.unplug();
    expect(tree()).toEqual([]);
    expect(transfers.map(({ result }) => result.failure)).toEqual(['gone', 'gone']);
  });

  it('refuses a periodic pipe when every FIFO is taken, or too small', () => {
    const addresses = [0x81, 0x82, 0x83, 0x84, 0x85];
    const { usb } = hostWithRaw([
      [...addresses.map((each) => endpoint(each, 'interrupt', 8)), endpoint(6, 'interrupt', 1024)],
    ]);
    for (const address of addresses.slice(0, 4)) submit(usb, address, new Uint8Array(8));
    expect(() => usb.read(0x85, 8)).toThrow(expect.objectContaining({ errno: 'ENOSPC' }));
    expect(() => usb.write(6, pattern(8))).toThrow('no FIFO is free for interrupt packets of 1024 bytes');
  });

  it('moves one isochronous packet in each interval, and waits for nobody', () => {
    const { raw, usb, sim } = hostWithRaw([
      [],
      [endpoint(0x81, 'isochronous', 192, 4), endpoint(2, 'isochronous', 192, 4)],
    ]);
    expect(() => usb.read(0x81, 192)).toThrow('has no endpoint');
    expect(() => usb.selectAlternate(0, 2)).toThrow('no setting 2');
    usb.selectAlternate(0, 1);
    raw.at(0x81).send(pattern(300));
    const times = [];
    const lengths = [1, 2, 3].map(() => [usb.read(0x81, 192).length, times.push(sim.now())][0]);
    expect(lengths).toEqual([192, 108, 0]);
    expect([times[1] - times[0], times[2] - times[1]]).toEqual([1e6, 1e6]);

    const received = [];
    usb.write(2, pattern(10));
    raw.at(2).receive(1000, (data) => received.push(data.length));
    usb.write(2, pattern(192));
    expect(received).toEqual([192]);
    expect(() => usb.write(2, pattern(193))).toThrow('one packet');
  });

  it('uses the FIFOs that a fixed core reports, shared ones included', () => {
    const fixedFifos = [
      { endpoint: 1, direction: 'rx', maxPacket: 64 },
      { endpoint: 2, direction: 'shared', maxPacket: 512 },
    ];
    const { kernel } = hostWith(new UsbHub({ devices: [new UsbDisk()] }), { silicon: { ...JZ4770_MUSB, fixedFifos } });
    const [disk] = usbDisks(kernel);
    disk.write(0, pattern(2048));
    expect([usbDevices(kernel).length, disk.read(0, 4)]).toEqual([2, pattern(2048)]);
  });
});
