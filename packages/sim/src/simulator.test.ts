import { bit, field, register } from '@sdk/core';
import { describe, expect, it } from 'vitest';
import { DmaFault, RegisterBank, Settling, Simulator } from './index.js';

describe('time', () => {
  it('rings alarms in order, ties as they were set, and not once cancelled', () => {
    const { time } = new Simulator();
    const rung = [];
    for (const [name, ns] of [
      ['c', 30],
      ['a', 10],
      ['b', 10],
      ['late', 31],
    ])
      time.after(ns, () => rung.push(`${name}@${time.now}`));
    time.after(20, () => rung.push('cancelled'))();
    time.advance(30);
    expect(rung).toEqual(['a@10', 'b@10', 'c@30']);
  });

  it('keeps a settling condition low until its prerequisites have held long enough', () => {
    const { time } = new Simulator();
    const lock = new Settling(time, 100);
    lock.update(true);
    time.advance(99);
    lock.update(false);
    lock.update(true);
    time.advance(99);
    expect(lock.ready).toBe(false);
    time.advance(1);
    expect(lock.ready).toBe(true);
    lock.update(false);
    expect(lock.ready).toBe(false);
  });
});

describe('a block', () => {
  function socket() {
    const sim = new Simulator();
    const controller = sim.addBlock({ name: 'car' });
    const wire = [{ name: 'core', provider: 'car', id: 3 }];
    const regs = [{ address: 0x10_0000_0000, size: 0x100 }];
    const block = sim.addBlock({
      name: 'uart',
      regs,
      interrupts: [{ line: 5 }],
      clocks: wire,
      resets: wire,
      powerDomains: wire,
    });
    block.map(0, { read: () => 42, write() {} }, { clocks: ['core'], resets: ['core'], powerDomains: ['core'] });
    return { sim, block, controller, io: sim.map(0x10_0000_0000n, 0x200) };
  }

  it('answers only when powered, clocked and out of reset, and says which is lacking', () => {
    const { controller, io } = socket();
    expect(() => io.read(0, 32)).toThrow('its power domain "core" is off');
    controller.powerOutput(3).set(true);
    expect(() => io.read(0, 32)).toThrow('its clock "core" is stopped');
    controller.clockOutput(3).set(1e6);
    expect(() => io.write(0, 32, 1)).toThrow('its reset "core" is asserted');
    controller.resetOutput(3).set(false);
    expect(io.read(0, 32)).toBe(42);
    expect(() => io.read(0x100, 32)).toThrow('nothing answers at 0x1000000100');
  });

  it('shows a tool its registers, and where each access goes', () => {
    const sim = new Simulator();
    const block = sim.addBlock({ name: 'timer', regs: [{ address: 0x2000, size: 0x10 }] });
    const registers = [register('COUNT', 4, {}), register('MODE', 0, {}, { width: 8 })];
    const bank = new RegisterBank().add(registers[0]).add(registers[1]);
    block.map(0, bank);
    expect(block.mapped).toEqual([{ address: 0x2000, target: bank }]);
    expect(bank.registers).toEqual(registers);

    const seen = [];
    sim.bus.onAccess = (address) => seen.push(address);
    sim.map(0x2000n).read(4, 32);
    sim.bus.write(0x2000, 8, 1);
    expect(seen).toEqual([0x2004, 0x2000]);
  });

  it('cannot be put on top of another', () => {
    const { sim } = socket();
    expect(() => sim.bus.add('other', 0x10_0000_00ff, 4, {})).toThrow('overlaps uart');
  });

  it.each([
    ['level-high', 3],
    ['edge-rising', 1],
  ])('has a held %s interrupt delivered %i times in three waits', (trigger, expected) => {
    const { sim, block } = socket();
    const calls = { 5: 0, 6: 0 };
    for (const line of [5, 6]) sim.attachInterrupt(line, trigger, () => calls[line]++);
    block.interrupt().set(true);
    expect(calls[5]).toBe(0);
    for (let wait = 0; wait < 3; wait++) sim.idle(1e6);
    expect(calls).toEqual({ 5: expected, 6: 0 });
  });

  it('never runs one interrupt handler inside another', () => {
    const { sim, block } = socket();
    let calls = 0;
    sim.attachInterrupt(5, 'level-high', () => (calls++, sim.idle(1000)));
    block.interrupt().set(true);
    sim.idle(1000);
    expect(calls).toBe(1);
  });

  it("lets its own output override the board's pull on a pin", () => {
    const pin = socket().block.pin(0);
    pin.pull(true);
    pin.drive(false);
    expect(pin.value).toBe(false);
    pin.drive(undefined);
    expect(pin.value).toBe(true);
  });
});

describe('a register bank', () => {
  const CONTROL = register(
    'CONTROL',
    0,
    {
      mode: field(11, 0),
      ready: bit(16, 'ro'),
      event: bit(17, 'w1c'),
      count: field(23, 20, 'rc'),
      go: bit(31, 'strobe'),
    },
    { reset: 0x5 },
  );

  it('applies each access mode', () => {
    const writes = [];
    const bank = new RegisterBank().add(CONTROL, { write: (written) => writes.push(written.go) });
    bank.set(CONTROL, { event: 1, count: 7 });
    bank.write(0, 32, 0x8001f123);
    expect([bank.read(0, 32), bank.read(0, 32), writes]).toEqual([0x720123, 0x20123, [1]]);
    bank.write(0, 32, 0x20000);
    expect(bank.read(0, 32)).toBe(0);
    bank.reset();
    expect(bank.read(0, 32)).toBe(5);
  });

  it('takes accesses narrower and wider than a register', () => {
    const half = (name, offset) => register(name, offset, { value: field(15, 0) }, { width: 16 });
    const bank = new RegisterBank()
      .add(CONTROL, { read: () => ({ ready: 1 }) })
      .add(half('A', 4))
      .add(half('B', 6));
    bank.write(1, 8, 0x0a);
    bank.write(4, 32, 0xbbbbaaaa);
    expect([bank.read(0, 32), bank.read(2, 8), bank.read(6, 16), bank.read(8, 32)]).toEqual([0x10a05, 1, 0xbbbb, 0]);
  });
});

describe('DMA memory', () => {
  it('is aligned, zeroed on reuse, shared with devices, and kept as it grows', () => {
    const sim = new Simulator();
    const first = sim.allocateDma(10, 64);
    const second = sim.allocateDma(16, 4096);
    second.write32(0, 0x11223344);
    first.write32(0, 1);
    first.free();
    sim.allocateDma(1 << 22, 64);
    expect(second.address % 4096).toBe(0);
    expect([...sim.dmaPort({ block: 'x' }).read(second.address, 4)]).toEqual([0x44, 0x33, 0x22, 0x11]);
    const reused = sim.allocateDma(10, 64);
    expect([reused.address, reused.read32(0)]).toEqual([first.address, 0]);
  });

  it('faults outside RAM and where a guard refuses', () => {
    const sim = new Simulator();
    const { address } = sim.allocateDma(4, 4);
    sim.guardDma(({ block }, at) => {
      if (block === 'stranger') throw new DmaFault('refused');
      return at;
    });
    expect(() => sim.dmaPort({ block: 'friend' }).read32(0)).toThrow(DmaFault);
    expect(() => sim.dmaPort({ block: 'stranger' }).write32(address, 1)).toThrow('refused');
    expect(() => sim.allocateDma(2 ** 30, 4)).toThrow('no 1073741824 bytes');
  });
});

it('takes the address of a block as a bigint too, if the bus reaches it', () => {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'rom', regs: [{ address: 0x1_0000_0000n, size: 4 }] });
  block.map(0, { read: () => 42, write() {} });
  expect([block.description.regs[0].address, sim.map(0x1_0000_0000n).read(0, 32)]).toEqual([2 ** 32, 42]);
  expect(() => sim.addBlock({ name: 'far', regs: [{ address: 2n ** 60n, size: 4 }] })).toThrow('address of far');
});
