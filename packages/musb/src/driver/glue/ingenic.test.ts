import { fixedClockDriver } from '@sdk/clock';
import { DeviceError } from '@sdk/core';
import { provideRegulator } from '@sdk/regulator';
import { usbDisks } from '@sdk/usb';
import { MassStorageFunction, SerialFunction } from '@sdk/usb/gadget';
import { UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { jz4740MusbDriver, jz4770MusbDriver, nopTransceiverDriver } from '../../index.js';
import { JZ4740_MUSB } from '../../model/index.js';
import { bench, gadgetWith, IDS, pattern } from '../../test-support.js';

const lookups = { clocks: [{ name: 'udc', provider: 'crystal' }], phys: [{ provider: 'transceiver' }] };

function board(options = {}) {
  const made = bench(options);
  const rail = { isOn: false };
  const switches = { enable: () => (rail.isOn = true), disable: () => (rail.isOn = false) };
  made.kernel.addDevice({ name: 'crystal', driver: fixedClockDriver, data: 12e6 });
  made.kernel.addDevice({ name: 'transceiver', driver: nopTransceiverDriver });
  made.kernel.addDevice({
    name: 'vbus',
    driver: { name: 'switch', probe: (device) => provideRegulator(device, switches) },
  });
  return { ...made, rail };
}

describe('the JZ4740', () => {
  const jz4740 = { silicon: JZ4740_MUSB, spec: { driver: jz4740MusbDriver, lookups } };

  it('serves a disk from plain platform data, and sees a pulled cable as a suspend', () => {
    const { addCore, kernel, tree } = board();
    const [host, udc] = [addCore('host', { grounded: true }), addCore('udc', jz4740)];
    host.connector.plug(udc.model.plug);
    expect(tree()).toEqual([]);
    udc.port.bind({ ...IDS, functions: [new MassStorageFunction()] });
    expect(tree()).toEqual(['musb high']);
    usbDisks(kernel)[0].write(0, pattern(4096));
    expect(usbDisks(kernel)[0].read(0, 8)).toEqual(pattern(4096));
    host.connector.unplug();
    expect([tree(), udc.port.state]).toEqual([[], 'suspended']);
  });

  it('has endpoints for a serial port, but not for a disk beside it', () => {
    const { port } = board().addCore('udc', jz4740);
    const functions = [new SerialFunction(), new MassStorageFunction()];
    expect(() => port.bind({ ...IDS, functions })).toThrow('one more bulk IN endpoint of 512 bytes');
    port.bind({ ...IDS, functions: functions.slice(0, 1) });
    expect(() => port.bind({ ...IDS, functions })).toThrow('has a gadget already');
  });

  const config = { multipoint: false, endpoints: 4, ramBits: 9, fifos: JZ4740_MUSB.fixedFifos };

  it('does not probe under a glue that trusts CONFIGDATA', () => {
    const { error } = bench().addCore('udc', { silicon: JZ4740_MUSB, config }).device;
    expect([error.errno, error.message]).toEqual(['EINVAL', expect.stringContaining('needs forceFifoTable')]);
  });

  it('does not enumerate under a glue that passes the undefined interrupt bits on', () => {
    const options = { silicon: JZ4740_MUSB, config: { ...config, forceFifoTable: true } };
    const { tree, host } = gadgetWith([new MassStorageFunction()], options);
    expect([tree(), host.device.findings[0].id]).toEqual([[], 'usb-enumeration-failed']);
  });
});

describe('the JZ4770', () => {
  const spec = {
    driver: jz4770MusbDriver,
    data: { mode: 'otg' },
    lookups: { ...lookups, 'vbus-supply': [{ provider: 'vbus' }] },
  };

  it('becomes a host, and drives VBUS, on an edge of its ID pin', () => {
    const { addCore, tree, rail } = board();
    const otg = addCore('otg', { spec });
    otg.connector.plug(new UsbKeyboard());
    expect([tree(), rail.isOn]).toEqual([[], false]);
    otg.idGrounded.set(true);
    expect([tree(), rail.isOn]).toEqual([['musb full'], true]);
    otg.idGrounded.set(false);
    expect([tree(), rail.isOn]).toEqual([[], false]);
  });

  it('leaves nothing on after a failure at any step of a dual-role probe', () => {
    let failures = 0;
    for (let hasFailed = true; hasFailed; failures++) {
      let steps = 0;
      const onStep = ({ name }) => {
        if (name === 'otg' && steps++ === failures) throw new DeviceError('EIO', 'injected');
      };
      const { addCore, kernel, rail } = board({ onStep });
      const otg = addCore('otg', { spec, grounded: true });
      hasFailed = otg.device.status === 'failed';
      if (!hasFailed) kernel.unbind(otg.device);
      expect([kernel.countsInUse.size, rail.isOn, otg.model.port.powered.value]).toEqual([0, false, false]);
      expect([otg.port, otg.musb]).toEqual([undefined, undefined]);
    }
    expect(failures).toBeGreaterThan(12);
  });
});
