import { ScsiError, usbDisks, usbKeyboards, UsbRequest } from '@sdk/usb';
import { KeyboardFunction, MassStorageFunction, SerialFunction } from '@sdk/usb/gadget';
import { DirectHost } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { JZ4770_MUSB } from '../../model/index.js';
import { bench, endpoint, failing, gadgetWith, IDS, pattern, rawFunction } from '../../test-support.js';

const VENDOR = { type: 'vendor', request: 1 };
const table = (double) => ['tx', 'rx'].map((direction) => ({ endpoint: 1, direction, maxPacket: 512, double }));

describe('endpoint 0', () => {
  it.each([1, 63, 64, 65, 128, 1000])('takes %i bytes, and gives them back to a longer request', (length) => {
    const { usb } = gadgetWith([rawFunction([])]);
    usb.control({ ...VENDOR, direction: 'out' }, pattern(length));
    expect(usb.control({ ...VENDOR, direction: 'in', length: 2000 })).toEqual(pattern(length));
    expect(usb.control({ ...VENDOR, direction: 'in', length })).toEqual(pattern(length));
  });

  it('stalls what the gadget refuses, at any stage, and serves the next request', () => {
    const { usb } = gadgetWith([rawFunction([])]);
    const refused = { type: 'vendor', request: 2 };
    expect(() => usb.control({ ...refused, direction: 'in', length: 8 })).toThrow(failing('stall'));
    expect(() => usb.control({ ...refused, direction: 'out' })).toThrow(failing('stall'));
    expect(() => usb.control({ ...refused, direction: 'out' }, pattern(100))).toThrow(failing('stall'));
    expect([...usb.control({ direction: 'in', request: UsbRequest.getConfiguration, length: 1 })]).toEqual([1]);
  });

  it.each([5, 10, 15, 20])('starts afresh when the host gives a transfer up after %i µs', (timeoutUs) => {
    const { usb } = gadgetWith([rawFunction([])]);
    usb.control({ ...VENDOR, direction: 'out' }, pattern(1000));
    expect(() => usb.control({ ...VENDOR, direction: 'in', length: 1000 }, undefined, { timeoutUs })).toThrow(
      failing('timeout'),
    );
    expect(() => usb.control({ ...VENDOR, direction: 'out' }, new Uint8Array(999), { timeoutUs })).toThrow(
      failing('timeout'),
    );
    expect(usb.control({ ...VENDOR, direction: 'in', length: 1000 })).toEqual(pattern(1000));
  });
});

describe('a gadget', () => {
  it('is a serial port, a disk and a keyboard at once', () => {
    const serial = new SerialFunction({ onData: (data) => serial.write(data) });
    const keyboard = new KeyboardFunction();
    const { kernel, usb } = gadgetWith([serial, new MassStorageFunction(), keyboard]);
    usbDisks(kernel)[0].write(1, pattern(8192));
    expect(usbDisks(kernel)[0].read(1, 16)).toEqual(pattern(8192));

    keyboard.type('ok');
    kernel.run(100_000);
    expect(usbKeyboards(kernel)[0].readText()).toBe('ok');

    const [toHost, fromHost] = usb.configuration.interfaces[1].endpoints;
    usb.write(fromHost.address, pattern(1024));
    expect(usb.read(toHost.address, 4096)).toEqual(pattern(1024));
  });

  it('is not seen until it is bound and its transceiver works', () => {
    const { peripheral, tree } = gadgetWith([rawFunction([])]);
    expect([tree(), peripheral.port.state]).toEqual([['musb high'], 'configured']);
    peripheral.transceiverReady.set(false);
    expect([tree(), peripheral.port.state]).toEqual([[], 'detached']);
    peripheral.transceiverReady.set(true);
    expect(tree()).toEqual(['musb high']);
    peripheral.port.unbind();
    expect(tree()).toEqual([]);
    peripheral.port.bind({ ...IDS, functions: [new MassStorageFunction()] });
    expect(tree()).toEqual(['musb high']);
  });

  it('is stopped by a pulled cable, and by the removal of the driver', () => {
    const raw = rawFunction([endpoint(0x81)]);
    const { host, peripheral, kernel, tree } = gadgetWith([raw]);
    host.connector.unplug();
    tree();
    host.connector.plug(peripheral.model.plug);
    tree();
    kernel.unbind(peripheral.device);
    expect([tree(), raw.events]).toEqual([[], ['start', 'stop', 'start', 'stop']]);
  });

  it('refuses a write to a read-only disk with a stall, and goes on', () => {
    const [disk] = usbDisks(gadgetWith([new MassStorageFunction({ readOnly: true })]).kernel);
    expect(() => disk.write(0, pattern(4096))).toThrow(ScsiError);
    expect(disk.read(0, 1)).toEqual(new Uint8Array(512));
  });

  it('sends what it had queued before it stalls, and stays wedged until it is flushed', () => {
    const raw = rawFunction([endpoint(0x81)]);
    const { usb } = gadgetWith([raw], { config: { fifos: table(true) } });
    raw.at(0x81).send(pattern(1024), () => raw.at(0x81).halt({ wedge: true }));
    expect(() => usb.read(0x81, 4096)).toThrow(failing('stall', { transferred: 1024 }));
    usb.clearHalt(0x81);
    expect(() => usb.read(0x81, 512)).toThrow(failing('stall'));
    raw.at(0x81).flush();
    usb.clearHalt(0x81);
    raw.at(0x81).send(new Uint8Array());
    expect(usb.read(0x81, 512)).toHaveLength(0);
  });

  it.each([false, true])('holds a second packet only with double buffering: %s', (double) => {
    const raw = rawFunction([endpoint(0x01)]);
    const { usb } = gadgetWith([raw], { config: { fifos: table(double) } });
    const held = double ? 1024 : 512;
    expect(() => usb.write(1, pattern(2048), { timeoutUs: 1000 })).toThrow(failing('timeout', { transferred: held }));
    let received;
    raw.at(1).receive(4096, (data) => (received = data));
    usb.write(1, new Uint8Array());
    usb.control({ ...VENDOR, direction: 'out' });
    expect(received).toEqual(pattern(held));
  });

  it('uses a shared FIFO for whichever direction needs it', () => {
    const fixedFifos = [1, 2].map((number) => ({ endpoint: number, direction: 'shared', maxPacket: 512 }));
    const [disk] = usbDisks(
      gadgetWith([new MassStorageFunction()], { silicon: { ...JZ4770_MUSB, fixedFifos } }).kernel,
    );
    disk.write(0, pattern(1024));
    expect(disk.read(0, 2)).toEqual(pattern(1024));
  });

  it('streams isochronous packets, is empty on an underrun, and drops on an overrun', () => {
    const raw = rawFunction([], [endpoint(0x81, 'isochronous', 192), endpoint(0x01, 'isochronous', 192)]);
    const { usb, kernel } = gadgetWith([raw]);
    usb.selectAlternate(0, 1);
    raw.at(0x81).send(pattern(200));
    expect([1, 2, 3].map(() => usb.read(0x81, 192).length)).toEqual([192, 8, 0]);

    const received = [];
    const receive = () => raw.at(1).receive(192, (data) => (received.push(data.length), receive()));
    for (const length of [1, 2]) usb.write(1, pattern(length));
    receive();
    usb.write(1, pattern(3));
    kernel.run(1000);
    usb.selectAlternate(0, 0);
    expect(received).toEqual([1, 3]);
    expect(raw.events).toEqual(['start', 'select 0.1', 'select 0.0']);
  });

  it('answers a host that has no registers', () => {
    const { sim, kernel, addCore } = bench();
    const { model, port } = addCore('peripheral');
    const host = new DirectHost({ sim, kernel }, model.plug);
    expect(host.reset()).toBeUndefined();
    port.bind({ ...IDS, functions: [new SerialFunction()] });
    expect([host.reset().descriptor, port.state]).toMatchObject([{ ...IDS, classCode: 0xef }, 'addressed']);
  });
});

describe('suspend', () => {
  it('reaches the gadget after 3 ms, and holds transfers until the resume', () => {
    const raw = rawFunction([endpoint(0x81)]);
    const { host, peripheral, kernel, usb } = gadgetWith([raw]);
    host.musb.suspend();
    kernel.run(2900);
    expect(peripheral.port.state).toBe('configured');
    kernel.run(200);
    expect(peripheral.port.state).toBe('suspended');
    raw.at(0x81).send(pattern(4));
    expect(() => usb.read(0x81, 512, { timeoutUs: 50_000 })).toThrow(failing('timeout'));
    host.musb.resume();
    expect([usb.read(0x81, 512), raw.events]).toEqual([pattern(4), ['start', 'suspend', 'resume']]);
  });

  it('is ended by the gadget only if the host has allowed that', () => {
    const { host, peripheral, kernel, usb } = gadgetWith({ functions: [rawFunction([])], remoteWakeup: true });
    const sleep = () => (host.musb.suspend(), kernel.run(10_000));
    expect(() => peripheral.port.wakeHost()).toThrow('not suspended');
    sleep();
    expect(() => peripheral.port.wakeHost()).toThrow('has not enabled remote wakeup');
    host.musb.resume();
    usb.control({ direction: 'out', request: UsbRequest.setFeature, value: 1 });
    sleep();
    peripheral.port.wakeHost();
    kernel.run(50_000);
    expect([...usb.control({ direction: 'in', request: UsbRequest.getStatus, length: 2 })]).toEqual([2, 0]);
  });
});
