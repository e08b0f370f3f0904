import { Net, Simulator } from '@sdk/sim';
import { addUsbConnector, UsbDisk } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import * as R from '../registers.js';
import { JZ4740_MUSB, JZ4770_MUSB, MusbModel } from './index.js';

function core(silicon = JZ4770_MUSB, grounded = true) {
  const sim = new Simulator();
  const interrupt = new Net('irq', false);
  const model = new MusbModel({ silicon, time: sim.time, interrupt, idGrounded: new Net('ID', grounded) });
  const wiring = { vbus: model.port.powered, usb2: { name: 'musb', port: model.port } };
  addUsbConnector(sim, { name: 'J1', controller: sim.addBlock({ name: 'musb' }), ...wiring }).plug(new UsbDisk());
  const read = (register) => register.decode(model.read(register.offset, register.width));
  const write = (register, fields) => model.write(register.offset, register.width, register.encode(fields));
  const hold = (fields, ms) => {
    write(R.POWER, { highSpeedEnable: 1, ...fields });
    sim.time.advance(ms * 1e6);
    write(R.POWER, { highSpeedEnable: 1, ...fields, reset: 0, resume: 0 });
  };
  /** Whether a SETUP packet is acknowledged, refused, or never sent. */
  const trySetup = () => {
    for (const word of [0x0100_0680, 0x0012_0000]) model.write(R.FIFO_PORTS.offset, 32, word);
    write(R.HOST_CSR0, { setup: 1, txReady: 1 });
    sim.time.advance(1e6);
    const { txReady, error } = read(R.HOST_CSR0);
    write(R.HOST_CSR0, { flush: 1 });
    return txReady ? 'unsent' : error ? 'error' : 'ack';
  };
  return { sim, model, interrupt, read, write, hold, trySetup };
}

describe('the model', () => {
  it('is a host only in a session with the ID pin grounded, and never on the JZ4740', () => {
    const isHost = (session, ...built) => {
      const { read, write } = core(...built);
      write(R.DEVCTL, { session });
      return [read(R.DEVCTL).isHost, read(R.DEVCTL).fullSpeed];
    };
    expect([isHost(1), isHost(0), isHost(1, JZ4770_MUSB, false), isHost(1, JZ4740_MUSB)].join(' ')).toBe(
      '1,1 0,0 0,0 0,0',
    );
  });

  it('interrupts only for what is enabled, until it is read', () => {
    const { read, write, interrupt } = core();
    write(R.DEVCTL, { session: 1 });
    expect(interrupt.value).toBe(false);
    write(R.INTRUSBE, { events: R.BusEvent.connect });
    expect([interrupt.value, read(R.INTRUSB).connect, interrupt.value]).toEqual([true, 1, false]);
  });

  it('has no link after too short a reset, and no high speed unless that is enabled', () => {
    const { read, write, hold, trySetup } = core();
    write(R.DEVCTL, { session: 1 });
    hold({ reset: 1 }, 9);
    expect([read(R.POWER).highSpeed, trySetup()]).toEqual([0, 'unsent']);
    hold({ reset: 1, highSpeedEnable: 0 }, 10);
    expect([read(R.POWER).highSpeed, trySetup()]).toEqual([0, 'ack']);
    hold({ reset: 1 }, 10);
    expect([read(R.POWER).highSpeed, trySetup()]).toEqual([1, 'ack']);
    write(R.TX_TARGET.address(0), { value: 9 });
    expect(trySetup()).toBe('error');
  });

  it('splits what is loaded for a bulk endpoint into packets', () => {
    const sizes = [];
    const { sim, model, read, write, hold } = core();
    write(R.DEVCTL, { session: 1 });
    hold({ reset: 1 }, 10);
    model.port.peripheral.out = (_token, data) => (sizes.push(data.length), data.length);
    write(R.INDEX, { endpoint: 1 });
    write(R.TXFIFOSZ, { size: 6 });
    write(R.TXFIFOADD, { eighths: 8 });
    write(R.TXTYPE, { endpoint: 2, type: R.TYPE_CODES.indexOf('bulk') });
    write(R.TXMAXP, { bytes: 64 });
    model.writeWords(R.FIFO_PORTS.offset + 4, new Uint8Array(160));
    write(R.TXCSR, { isTx: 1, ready: 1 });
    sim.time.advance(1e6);
    expect([sizes, read(R.TXCSR).ready]).toEqual([[64, 64, 32], 0]);
  });

  it('stays suspended after too short a resume', () => {
    const { write, hold, trySetup } = core();
    write(R.DEVCTL, { session: 1 });
    hold({ reset: 1 }, 10);
    hold({ suspend: 1 }, 5);
    hold({ resume: 1 }, 19);
    expect(trySetup()).toBe('unsent');
    hold({ resume: 1 }, 20);
    expect(trySetup()).toBe('ack');
  });

  it('shows the faults of the JZ4740', () => {
    const { read, model, interrupt } = core(JZ4740_MUSB);
    expect([model.read(R.CONFIGDATA.offset, 8), read(R.INTRUSB).disconnect, interrupt.value]).toEqual([0, 1, false]);
    expect(model.plug.usb2).toBeDefined();
    expect(core().read(R.CONFIGDATA).dynamicFifos).toBe(1);
  });

  it('moves the same bytes through a FIFO port at any width, or many words at once', () => {
    const { model, write } = core();
    const port = R.FIFO_PORTS.offset;
    model.write(port, 8, 0x01);
    model.write(port, 16, 0x0302);
    model.write(port, 32, 0x87060504);
    model.writeWords(port, Uint8Array.of(8, 9, 10, 11));
    // Both directions of endpoint 0 have the same RAM.
    const words = new Uint8Array(4);
    model.readWords(port, words);
    expect([...words, model.read(port, 16), model.read(port, 8), model.read(port, 32)]).toEqual([
      1, 2, 3, 4, 0x0605, 0x87, 0x0b0a0908,
    ]);
    write(R.FADDR, { address: 5 });
    model.readWords(R.FADDR.offset, words);
    expect(words[0]).toBe(5);
  });

  it('keeps each endpoint behind INDEX, and answers wide and narrow reads', () => {
    const { model, write, read } = core();
    write(R.INDEX, { endpoint: 2 });
    write(R.TXMAXP, { bytes: 0x234 });
    expect([model.read(0x10, 32), model.read(0x11, 8), model.read(0x10, 8)]).toEqual([0x234, 2, 0x34]);
    for (const endpoint of [1, 9]) {
      write(R.INDEX, { endpoint });
      expect(read(R.TXMAXP).bytes).toBe(0);
    }
  });
});
