import { Net, Simulator } from '@sdk/sim';
import { usbDevices, usbDisks } from '@sdk/usb';
import { SerialFunction } from '@sdk/usb/gadget';
import { UsbDisk, UsbHub, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { MUSB_REGISTER_MAP } from './index.js';
import { JZ4770_MUSB, MusbModel } from './model/index.js';
import { bench, gadgetWith, hostWith, pattern } from './test-support.js';

const placed = (width, offsets) =>
  Object.fromEntries(Object.entries(offsets).map(([name, offset]) => [name, { offset, width }]));

/** The offsets that Linux's sunxi glue uses. The address registers are behind INDEX, and one lies over FADDR. */
const ALLWINNER = {
  FIFO: { offset: 0, width: 32, stride: 4 },
  ...placed(8, { POWER: 0x40, DEVCTL: 0x41, INDEX: 0x42, INTRUSB: 0x4c, INTRUSBE: 0x50, CONFIGDATA: 0xc0 }),
  ...placed(16, { INTRTX: 0x44, INTRRX: 0x46, INTRTXE: 0x48, INTRRXE: 0x4a }),
  ...placed(16, { TXMAXP: 0x80, TXCSR: 0x82, RXMAXP: 0x84, RXCSR: 0x86, RXCOUNT: 0x88 }),
  ...placed(8, { TXTYPE: 0x8c, TXINTERVAL: 0x8d, RXTYPE: 0x8e, RXINTERVAL: 0x8f, TXFIFOSZ: 0x90, RXFIFOSZ: 0x94 }),
  ...placed(16, { TXFIFOADD: 0x92, RXFIFOADD: 0x96 }),
  ...placed(8, { FADDR: 0x98, TXFUNCADDR: 0x98, TXHUBADDR: 0x9a, TXHUBPORT: 0x9b }),
  ...placed(8, { RXFUNCADDR: 0x9c, RXHUBADDR: 0x9e, RXHUBPORT: 0x9f }),
};
/** Each register in a word of its own. */
const WORDS = {
  ...placed(32, Object.fromEntries(Object.keys(MUSB_REGISTER_MAP).map((name, index) => [name, index * 4]))),
  FIFO: { offset: 0x80, width: 32, stride: 16 },
};

const withMap = (registerMap) => ({ silicon: { ...JZ4770_MUSB, registerMap }, config: { registerMap } });

describe.each([
  ["Allwinner's layout", ALLWINNER],
  ['32-bit registers', WORDS],
])('a core with %s', (_name, map) => {
  it('is a host to a disk and a keyboard behind a hub', () => {
    const hub = new UsbHub({ devices: [new UsbDisk(), new UsbKeyboard({ speed: 'low' })] });
    const { kernel } = hostWith(hub, withMap(map));
    expect(usbDevices(kernel).map(({ speed }) => speed)).toEqual(['high', 'high', 'low']);
    const [disk] = usbDisks(kernel);
    disk.write(3, pattern(2048));
    expect(disk.read(3, 4)).toEqual(pattern(2048));
  });

  it('is a peripheral', () => {
    expect(gadgetWith([new SerialFunction()], withMap(map)).peripheral.port.state).toBe('configured');
  });

  it('does not work with a driver that uses the standard layout', () => {
    expect(hostWith(new UsbDisk(), { silicon: withMap(map).silicon }).usb).toBeUndefined();
  });
});

describe('a core whose interrupt flags are cleared by writing', () => {
  const silicon = { ...JZ4770_MUSB, clearsByWriting: true };

  it('is a host and a peripheral to a driver that writes them back', () => {
    const options = { silicon, config: { clearsByWriting: true } };
    expect(hostWith(new UsbDisk(), options).usb.speed).toBe('high');
    expect(gadgetWith([new SerialFunction()], options).peripheral.port.state).toBe('configured');
  });

  it('keeps a flag however often it is read', () => {
    const interrupt = new Net('irq', false);
    const sim = new Simulator();
    const model = new MusbModel({ silicon, time: sim.time, interrupt });
    model.plug.reset('high');
    expect([model.read(0x0a, 8), model.read(0x0a, 8), interrupt.value]).toEqual([4, 4, true]);
    model.write(0x0a, 8, 4);
    expect([model.read(0x0a, 8), interrupt.value]).toEqual([0, false]);
  });
});

it('reaches the bus, and the trace, at the offset and width that the map gives', () => {
  const traced = new Set();
  const { addCore } = bench({ onRegisterAccess: (_, __, { name, offset }) => traced.add(`${name} ${offset}`) });
  const { model } = addCore('otg', withMap(ALLWINNER));
  expect(traced).toContain(`INTRTXE ${0x48}`);
  expect([model.read(0x48, 16), model.read(0x06, 16)]).toEqual([0b111111, 0]);
});

it.each([
  [{ POWER: { offset: 0x03, width: 8 } }, 'puts INTRTX over POWER'],
  [{ FIFO: { offset: 0x50, width: 32, stride: 4 } }, 'puts FIFO over DEVCTL'],
  [{ TXCSR: { offset: 0x12, width: 8 } }, 'TXCSR needs 16 bits'],
  [{ POWER: { offset: 0x01, width: 8, stride: 8 } }, 'takes no stride'],
  [{ FIFO: { offset: 0x20, width: 32 } }, 'FIFO needs a stride'],
])('refuses the map %j', (moved, message) => {
  const { silicon, config } = withMap({ ...MUSB_REGISTER_MAP, ...moved });
  expect(() => bench().addCore('model', { silicon })).toThrow(message);
  const { error } = bench().addCore('driver', { config }).device;
  expect([error.errno, error.message]).toEqual(['EINVAL', expect.stringContaining(message)]);
});
