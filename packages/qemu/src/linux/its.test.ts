import { DmaFault, Simulator } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import { Gic } from './gic.js';

const [ITS, ALIAS, QUEUE, PROPERTIES] = [0x10_0000, 0x20_0000, 0x8000_0000, 0x8001_0000];
const [DEVICE, EVENT, LPI, NONE] = [0x3100, 2, 8200, 1023];

function started() {
  const sim = new Simulator();
  const gic = new Gic({
    version: 3,
    distributor: 0,
    cpu: 0x1_0000,
    affinity: 0,
    messageAlias: ALIAS,
    translators: [ITS],
  });
  gic.takeMessages(sim);
  const [distributor, redistributor, , its] = gic.windows.map(({ target }) => target);
  distributor.write(0, 32, 3);
  gic.writeRegister('icc_pmr_el1', 0xf0);
  redistributor.write(0x70, 32, PROPERTIES + 15);
  its.write(0x80, 32, QUEUE);
  its.write(0, 32, 1);
  const command = (...words) => {
    const at = its.read(0x88, 32);
    words.forEach((word, index) => sim.memory.write32(QUEUE + at + 4 * index, word));
    its.write(0x88, 32, at + 32);
  };
  const setEnabled = (isEnabled) => {
    sim.memory.write(PROPERTIES + LPI - 8192, Uint8Array.of(0xa0 + isEnabled));
    command(0xc, DEVICE, EVENT);
  };
  command(8, DEVICE, 0, 0, 0, 2 ** 31);
  command(0xa, DEVICE, EVENT, LPI);
  const take = () => {
    const id = gic.readRegister('icc_iar1_el1');
    gic.writeRegister('icc_eoir1_el1', id);
    return id;
  };
  const send = (requester, address, value) => {
    sim.dmaPort({ block: 'pcie', requester }).write(address, Uint8Array.of(value, value >> 8, 0, 0));
    return take();
  };
  return { distributor, its, command, setEnabled, send, take };
}

describe('an ITS', () => {
  it('raises an LPI only for the device and the event that it is mapped to', () => {
    const { setEnabled, send } = started();
    setEnabled(true);
    const messages = [
      [DEVICE, EVENT],
      [DEVICE + 1, EVENT],
      [DEVICE, EVENT + 1],
      [DEVICE, EVENT],
    ];
    expect(messages.map(([device, event]) => send(device, ITS + 0x1_0040, event))).toEqual([LPI, NONE, NONE, LPI]);
  });

  it('holds an LPI while it is masked, and forgets one that is discarded', () => {
    const { command, setEnabled, send, take } = started();
    expect(send(DEVICE, ITS + 0x1_0040, EVENT)).toBe(NONE);
    setEnabled(true);
    expect(take()).toBe(LPI);
    command(0xf, DEVICE, EVENT);
    expect(send(DEVICE, ITS + 0x1_0040, EVENT)).toBe(NONE);
  });

  it('stalls on a queue that is not in memory', () => {
    const { its } = started();
    expect(its.read(0x90, 32)).toBe(64);
    its.write(0x80, 32, 0x1000);
    expect(its.read(0x90, 32)).toBe(0);
  });
});

it('a message to the distributor raises the SPI that it names, and one beside it finds no memory', () => {
  const { distributor, send } = started();
  distributor.write(0x108, 32, 1 << 6);
  expect([70, 71].map((id) => send(DEVICE, ALIAS + 0x40, id))).toEqual([70, NONE]);
  expect(() => send(DEVICE, ALIAS + 0x44, 70)).toThrow(DmaFault);
});
