import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { captureUsb, usbDevices, usbDisks } from '@sdk/usb';
import { KeyboardFunction, MassStorageFunction, SerialFunction } from '@sdk/usb/gadget';
import { expect, it, onTestFinished } from 'vitest';
import { bench, endpoint, IDS, pattern, rawFunction } from '../../packages/musb/src/test-support.js';
import { bringup } from '../support/bringup.js';
import { describeWith } from '../support/needs.js';

function scratchFile() {
  const folder = mkdtempSync(join(tmpdir(), 'usb-capture-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'usb.pcap');
}

/** For each field, its values in all the packets that have it. */
function dissect(file: string, fields: string[]) {
  const args = ['-n', '-r', file, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const text = execFileSync('tshark', args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  const rows = text.split('\n').map((row) => row.split('\t'));
  return Object.fromEntries(fields.map((field, at) => [field, rows.map((row) => row[at]).filter(Boolean)]));
}

const FAULTS = ['_ws.malformed', '_ws.expert.message'];
const FAULTLESS = Object.fromEntries(FAULTS.map((field) => [field, []]));

describeWith(['tshark'], 'tshark', () => {
  it('dissects what boot --pcap writes, down to SCSI', () => {
    const file = scratchFile();
    const board = join(import.meta.dirname, '../../apps/demo-board/boards/carrier.dts');
    expect(bringup(['boot', board, '--pcap', file]).status).toBe(0);
    const found = dissect(file, [...FAULTS, 'usb.idVendor', 'usb.bString', 'scsi.inquiry.product_id']);
    expect(found).toMatchObject(FAULTLESS);
    expect(found['usb.idVendor']).toContain('0x1209');
    expect(found['usb.bString']).toContain('Simulated disk');
    expect(found['scsi.inquiry.product_id'].join()).toContain('Simulated disk');
  });

  it('dissects every kind of transfer, and a stall, between two MUSB cores', () => {
    const { kernel, addCore, tree } = bench();
    const capture = captureUsb(kernel);
    const [host, gadget] = [addCore('host', { grounded: true }), addCore('gadget')];
    const serial = new SerialFunction({ onData: (data) => serial.write(data) });
    const [keyboard, stream] = [new KeyboardFunction(), rawFunction([], [endpoint(0x81, 'isochronous', 64)])];
    gadget.port.bind({ ...IDS, functions: [serial, new MassStorageFunction(), keyboard, stream] });
    host.connector.plug(gadget.model.plug);
    tree();

    const [device] = usbDevices(kernel);
    const { interfaces } = device.configuration;
    usbDisks(kernel)[0].write(77, pattern(4096));
    device.write(interfaces[1].endpoints[1].address, Buffer.from('ping'));
    device.read(interfaces[1].endpoints[0].address, 512);
    device.selectAlternate(4, 1);
    stream.at(0x81).send(Uint8Array.of(0xca, 0xfe));
    device.read(interfaces[5].endpoints[0].address, 64);
    expect(() => device.control({ direction: 'in', request: 0x77, length: 1 })).toThrow('stalled');
    keyboard.type('a');
    tree();

    const file = scratchFile();
    writeFileSync(file, capture.bytes());
    const fields = ['usb.transfer_type', 'usb.urb_status', 'usb.iso.data', 'usb.capdata', 'usbhid.data'];
    const found = dissect(file, [...FAULTS, ...fields, 'scsi_sbc.rdwr10.lba', 'usb.bInterfaceCount']);
    expect(found).toMatchObject({ ...FAULTLESS, 'usb.iso.data': ['cafe'] });
    expect(found['usb.capdata'].filter((data) => data === '70696e67')).toHaveLength(2);
    expect(new Set(found['usb.transfer_type'])).toEqual(new Set(['0x00', '0x01', '0x02', '0x03']));
    expect(found['usb.urb_status']).toContain('-32');
    expect(found['scsi_sbc.rdwr10.lba']).toContain('77');
    expect(found['usb.bInterfaceCount']).toEqual(['2']);
    expect(found['usbhid.data']).toContain('0000040000000000');
  });
});
