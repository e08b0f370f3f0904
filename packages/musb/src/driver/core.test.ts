import { usbDisks } from '@sdk/usb';
import { MassStorageFunction } from '@sdk/usb/gadget';
import { UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { JZ4770_MUSB } from '../model/index.js';
import { bench, gadgetWith, IDS, pattern } from '../test-support.js';

const fifo = (endpoint, maxPacket = 512, rest = {}) => ({ endpoint, direction: 'tx', maxPacket, ...rest });
const errorWith = (options) => bench().addCore('musb', options).device.error;

describe('FIFO set-up', () => {
  it.each([
    [[fifo(1, 1024), fifo(2, 1024)], 'EMSGSIZE', 'needs 2112 bytes with endpoint 0, but 9 RAM bits give 2048'],
    [[fifo(1, 1024, { double: true })], 'EMSGSIZE', 'needs 2112 bytes'],
    [[fifo(1), fifo(6)], 'EINVAL', 'names endpoint 6'],
    [[fifo(0)], 'EINVAL', 'names endpoint 0'],
    [[fifo(1, 960)], 'EINVAL', 'no power of two'],
    [[fifo(1), fifo(1, 64, { direction: 'shared' })], 'EINVAL', 'two FIFOs for one direction'],
    [[fifo(2)], 'EINVAL', 'leaves out endpoint 1'],
  ])('refuses table %#', (fifos, errno, message) => {
    const error = errorWith({ config: { ramBits: 9, fifos } });
    expect([error.errno, error.message]).toEqual([errno, expect.stringContaining(message)]);
  });

  it('takes a table that fills the RAM exactly', () => {
    const fifos = [1024, 512, 256, 128, 64].map((size, index) => fifo(index + 1, size));
    expect(errorWith({ config: { ramBits: 9, fifos } })).toBeUndefined();
  });

  it('ignores the table where CONFIGDATA says that FIFOs are fixed, and needs one for bulk', () => {
    const silicon = { ...JZ4770_MUSB, fixedFifos: [fifo(1, 64)] };
    expect(errorWith({ silicon, config: { fifos: [fifo(1)] } }).message).toContain('none that is fit for bulk');
  });

  it('corrupts data if the glue claims more RAM than the chip has', () => {
    const run = (ramBits) => {
      const { usb, kernel, peripheral } = gadgetWith([new MassStorageFunction()], {
        silicon: { ...JZ4770_MUSB, ramBits },
      });
      usbDisks(kernel)[0]?.write(0, pattern(512));
      return [usb.productId, peripheral.port.state, usbDisks(kernel)[0]?.read(0, 1)];
    };
    expect(run(11)).toEqual([IDS.productId, 'configured', pattern(512)]);
    expect(run(6)).not.toEqual(run(11));
  });
});

describe('the core', () => {
  it.each([{ mode: 'device' }, { endpoints: 17 }, { ramBits: 2 }])('refuses %o', (config) => {
    expect(errorWith({ config }).errno).toBe('EINVAL');
  });

  it('needs the interrupt named mc', () => {
    expect(errorWith({ spec: { interrupts: [{ name: 'dma', line: 2 }] } }).errno).toBe('ENXIO');
  });

  it('calls exit once for each init that succeeded, and then undoes what init deferred', () => {
    const run = (config) => {
      const calls = [];
      const init = (scope) => (calls.push('init'), scope.defer(() => calls.push('undo')));
      const { kernel, addCore } = bench();
      addCore('musb', { config, glue: { init, exit: () => calls.push('exit') } });
      kernel.shutdown();
      return calls;
    };
    expect(run({})).toEqual(['init', 'exit', 'undo']);
    expect(run({ fifos: [] })).toEqual(['init', 'exit', 'undo']);
  });
});

describe('an OTG port', () => {
  function otgBench() {
    const made = bench();
    const calls = [];
    const glue = { setMode: (mode) => calls.push(mode), setVbus: (isOn) => calls.push(`VBUS ${isOn}`) };
    const computer = made.addCore('computer', { grounded: true });
    const otg = made.addCore('otg', { config: { mode: 'otg' }, glue });
    otg.port.bind({ ...IDS, functions: [new MassStorageFunction()] });
    computer.connector.plug(otg.model.plug);
    otg.connector.plug(new UsbKeyboard());
    return { ...made, otg, calls };
  }

  it('follows the ID pin, from peripheral to host and back, and keeps its gadget', () => {
    const { otg, tree, calls, kernel } = otgBench();
    expect([tree(), otg.musb.role]).toEqual([['musb high'], 'peripheral']);
    expect(() => otg.musb.suspend()).toThrow('is not a host');
    otg.idGrounded.set(true);
    expect([tree(), otg.musb.role, otg.port.state]).toEqual([['musb full'], 'host', 'detached']);
    otg.idGrounded.set(false);
    expect([tree(), otg.musb.role, usbDisks(kernel).length]).toEqual([['musb high'], 'peripheral', 1]);
    expect(calls).toEqual(['otg', 'VBUS true', 'VBUS false']);
  });

  it('can be held to one role, which no other port can', () => {
    const { otg, tree, addCore } = otgBench();
    otg.musb.setMode('peripheral');
    otg.idGrounded.set(true);
    expect([tree(), otg.musb.role]).toEqual([[], 'peripheral']);
    otg.musb.setMode('otg');
    expect(tree()).toEqual(['musb full']);
    expect(() => addCore('other').musb.setMode('host')).toThrow('not an OTG port');
  });
});
