import { describe, expect, it } from 'vitest';
import { tapUsb, usbDevices, usbDisks, usbKeyboards, UsbRequest } from '../index.js';
import { UsbDisk, UsbHub, UsbKeyboard } from '../model/index.js';
import { bench, benchWith, failure, thrownBy } from '../test-support.js';

/** A keyboard whose answers to IN transactions pass through `garble`. */
function faulty(garble) {
  const keyboard = new UsbKeyboard();
  const honest = keyboard.in.bind(keyboard);
  keyboard.in = (token, length) => garble(honest(token, length), token);
  return keyboard;
}

describe('enumeration', () => {
  it.each(['low', 'full', 'high'])('brings up a %s-speed keyboard that types', (speed) => {
    const keyboard = new UsbKeyboard({ speed });
    const { kernel, device } = benchWith(keyboard);
    expect(device).toMatchObject({ speed, address: 1, vendorId: 0x1209, product: 'Simulated keyboard' });
    keyboard.type('Hello, "world"!\n');
    kernel.run(1e6);
    const [host] = usbKeyboards(kernel);
    expect([host.readText(), host.readText()]).toEqual(['Hello, "world"!\n', '']);
    host.setLeds(2);
    expect(keyboard.leds).toBe(2);
  });

  it('lists nested hubs depth first, and follows plugging and unplugging', () => {
    const inner = new UsbHub({ ports: 9, devices: [new UsbKeyboard({ speed: 'low' })] });
    const outer = new UsbHub({ devices: [inner, new UsbDisk()] });
    const { kernel, controller, tree } = benchWith(outer);
    inner.plug(9, new UsbDisk());
    expect(tree().join()).toBe(
      'usb2 high,usb2.1 high,usb2.1.1 low,usb3 super,usb3.1 super,usb3.1.9 super,usb3.2 super',
    );
    const keyboard = usbDevices(kernel)[2];
    expect(keyboard.parent.port).toBe('usb2.1');

    outer.unplug(1);
    expect(tree()).toEqual(['usb2 high', 'usb3 super', 'usb3.2 super']);
    expect(thrownBy(() => keyboard.read(0x81, 8))).toMatchObject(failure('gone', { errno: 'ESHUTDOWN' }));
    outer.plug(4, inner);
    expect(tree()).toContain('usb3.4.9 super');
    expect(
      usbDevices(kernel)
        .map(({ address }) => address)
        .sort(),
    ).toEqual([1, 2, 3, 4, 5, 6, 7]);
    expect(controller.findings).toEqual([]);
  });

  it('slows everything behind a full-speed hub', () => {
    const slow = new UsbHub({ speed: 'full', devices: [new UsbHub({ devices: [new UsbDisk()] })] });
    const { kernel, tree } = benchWith(new UsbHub({ speed: 'high', devices: [slow] }));
    expect(tree()).toEqual(['usb2 high', 'usb2.1 full', 'usb2.1.1 full', 'usb2.1.1.1 full']);
    expect(usbDisks(kernel)[0].read(0, 2)).toHaveLength(1024);
  });

  it('refuses a sixth hub in a chain', () => {
    let chain = new UsbKeyboard();
    for (let tier = 0; tier < 6; tier++) chain = new UsbHub({ speed: 'high', devices: [chain] });
    const { controller, tree } = benchWith(chain);
    expect(tree()).toHaveLength(6);
    expect(controller.findings).toMatchObject([
      { id: 'usb-class-driver-failed', message: expect.stringContaining('only 5 hubs') },
    ]);
  });

  it.each([
    ['did not answer', () => 'silence'],
    ['timed out', () => 'nak'],
    ['cannot have packets of 7 bytes', (data) => (data[1] === 1 ? data.with(7, 7) : data)],
  ])('reports a device that fails, and goes on to the next (%s)', (why, garble) => {
    const { controller, tree } = benchWith(new UsbHub({ speed: 'high', devices: [faulty(garble), new UsbDisk()] }));
    expect(tree()).toEqual(['usb2 high', 'usb2.2 high']);
    expect(controller.status).toBe('bound');
    expect(controller.findings).toMatchObject([{ id: 'usb-enumeration-failed', symptom: true }]);
    expect(controller.findings[0].message).toContain(why);
  });

  it('reports a keyboard that stops answering while it is still plugged in', () => {
    const { controller } = benchWith(faulty((answer, { endpoint }) => (endpoint === 1 ? 'silence' : answer)));
    expect(controller.findings.map(({ message }) => message)).toEqual([
      'the keyboard on usb2 has stopped working: endpoint 1 IN did not answer',
    ]);
  });
});

describe('transfers', () => {
  it('refuses what the device could never be sent', () => {
    const { device } = benchWith(new UsbDisk());
    const errnos = [
      () => device.read(0x83, 1),
      () => device.read(0x02, 1),
      () => device.write(0x81, new Uint8Array(1)),
      () => device.submit({ endpoint: 0, buffer: new Uint8Array(1), complete() {} }),
    ].map((action) => thrownBy(action).errno);
    expect(errnos).toEqual(['ENOENT', 'EINVAL', 'EINVAL', 'EINVAL']);
  });

  it('shows a tap each submission and completion, until it is removed', () => {
    const { kernel, device } = benchWith(new UsbDisk());
    const events = [];
    const stop = tapUsb(kernel, (event) => events.push({ ...event, data: [...event.data] }));
    device.control({ direction: 'in', request: UsbRequest.getConfiguration, length: 4 });
    thrownBy(() => device.control({ direction: 'out', type: 'vendor', request: 1 }, Uint8Array.of(7)));
    stop();
    usbDisks(kernel)[0].read(0, 1);
    expect(events).toMatchObject([
      { kind: 'submit', id: 1, address: 1, endpoint: 0x80, type: 'control', length: 4, data: [] },
      { kind: 'complete', id: 1, length: 1, data: [1], errno: undefined },
      { kind: 'submit', id: 2, endpoint: 0, data: [7], setup: { type: 'vendor', length: 1 } },
      { kind: 'complete', id: 2, data: [], errno: 'EPIPE' },
    ]);
  });

  it('says nothing of a device that is unplugged while it enumerates', () => {
    const { kernel, connector, controller, tree } = bench();
    connector.plug(new UsbDisk());
    tapUsb(kernel, ({ id }) => id === 3 && connector.unplug());
    expect([tree(), controller.findings]).toEqual([[], []]);
  });
});
