import { getClock } from '@sdk/clock';
import { getPowerDomain, gicDriver } from '@sdk/core';
import { getReset } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { SERVICE } from './abi.js';
import { doorbellOf, INT_IE, INT_IR, MAILBOX } from './hsp-registers.js';
import { getBpmp, hspAndBpmpDrivers } from './index.js';
import { BPMP_FIRMWARE, BpmpModel, HspModel, TOP0_HSP } from './model/index.js';

const [REQUESTS, REPLIES] = [0x1000, 0x2000];
const CPU_DOORBELL = doorbellOf('cpu', TOP0_HSP.dimensions);
const BPMP_DOORBELL = doorbellOf('bpmp', TOP0_HSP.dimensions);

function silicon() {
  const sim = new Simulator();
  const hsp = sim.addBlock({
    name: 'hsp',
    regs: [TOP0_HSP],
    interrupts: [
      { name: 'doorbell', line: 176 },
      { name: 'shared0', line: 120 },
    ],
  });
  const block = sim.addBlock({ name: 'bpmp', regs: [REQUESTS, REPLIES].map((address) => ({ address, size: 0x1000 })) });
  const variant = {
    lastClock: 9,
    clockGaps: [[4, 5] as const],
    lastReset: 9,
    resetGaps: [4],
    lastPowerDomain: 9,
    powerDomainNames: { 9: 'usb' },
    memory: { clock: 1, rates: [1e6, 2e6, 4e6], bytesPerCycle: 10 },
  };
  new BpmpModel(block, variant, new HspModel(hsp, { ...TOP0_HSP, drainedMailboxes: [1] }));
  const read = ({ offset }) => sim.bus.read(TOP0_HSP.address + offset, 32);
  const write = ({ offset }, value) => sim.bus.write(TOP0_HSP.address + offset, 32, value);
  return { sim, hsp, block, read, write };
}

function board(edit = '') {
  const { sim, block } = silicon();
  sim.service(BPMP_FIRMWARE).clocks.set(9, { hz: 100, parents: [2, 3] });
  const { kernel, device } = bootSnippet(
    `interrupt-parent = <&gic>;
     gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
     hsp: hsp { compatible = "nvidia,tegra194-hsp"; reg = <0x3c00000 0xa0000>; #mbox-cells = <2>;
       interrupts = <0 176 4>, <0 120 4>; interrupt-names = "doorbell", "shared0"; };
     sram: sram { compatible = "nvidia,tegra194-sysram"; reg = <0 0x3000>; ranges; #address-cells = <1>; #size-cells = <1>;
       tx: tx { reg = <0x1000 0x1000>; label = "tx"; pool; }; rx: rx { reg = <0x2000 0x1000>; pool; }; };
     bpmp: bpmp { compatible = "nvidia,tegra186-bpmp"; shmem = <&tx>, <&rx>; mboxes = <&hsp 0 19>;
       #clock-cells = <1>; #reset-cells = <1>; #power-domain-cells = <1>; };
     user { compatible = "user"; nvidia,bpmp = <&bpmp>; clocks = <&bpmp 9>, <&bpmp 3>, <&bpmp 1>, <&bpmp 5>;
       resets = <&bpmp 4>, <&bpmp 192>, <&bpmp 193>; power-domains = <&bpmp 9>, <&bpmp 8>; };
     }; ${edit} / {`,
    [gicDriver, ...hspAndBpmpDrivers],
    { sim },
  );
  return { kernel, block, device, user: device('/user') };
}

const failsWith = (errno) => expect.objectContaining({ errno });

describe('the HSP', () => {
  it("interrupts only for a master that the doorbell's owner has enabled, until that is cleared", () => {
    const { hsp, read, write } = silicon();
    const state = () => [read(CPU_DOORBELL.RAW), read(CPU_DOORBELL.PENDING), hsp.interrupt('doorbell').value];
    write(CPU_DOORBELL.TRIGGER, 1);
    expect(state()).toEqual([1 << 17, 0, false]);
    write(CPU_DOORBELL.ENABLE, 1 << 17);
    write(CPU_DOORBELL.TRIGGER, 1);
    expect(state()).toEqual([1 << 17, 1 << 17, true]);
    write(CPU_DOORBELL.PENDING, 1 << 17);
    expect(state()).toEqual([1 << 17, 0, false]);
  });

  it('raises a shared interrupt while an enabled mailbox is full, which a drained one never is', () => {
    const { hsp, read, write } = silicon();
    write(INT_IE(0), 0x300);
    write(MAILBOX(1), 0x8000_0041);
    expect([read(INT_IR), hsp.interrupt('shared0').value]).toEqual([0xff, false]);
    write(MAILBOX(0), 0x8000_0041);
    expect([read(INT_IR), hsp.interrupt('shared0').value]).toEqual([0x1fe, true]);
  });
});

describe("the firmware's end of a channel", () => {
  /** Posts a ping on channel 1, word by word. */
  function ping(flags, sent = 1) {
    const chip = silicon();
    const { bus } = chip.sim;
    chip.write(CPU_DOORBELL.ENABLE, 1 << 19);
    [0, flags, 21].forEach((word, index) => bus.write(REQUESTS + 0x180 + index * 4, 32, word));
    bus.write(REQUESTS + 0x100, 32, sent);
    const state = () => ({
      taken: bus.read(REQUESTS + 0x140, 32),
      replies: bus.read(REPLIES + 0x100, 32),
      echo: bus.read(REPLIES + 0x188, 32),
      rang: chip.hsp.interrupt('doorbell').value,
    });
    return { ...chip, state, ring: () => (chip.write(BPMP_DOORBELL.TRIGGER, 1), state()) };
  }
  const SILENT = { taken: 0, replies: 0, echo: 0, rang: false };

  it('answers only once it is rung, and as the flags ask', () => {
    expect(ping(3).state()).toEqual(SILENT);
    expect(ping(3).ring()).toEqual({ taken: 1, replies: 1, echo: 42, rang: true });
    expect(ping(1).ring()).toEqual({ taken: 1, replies: 1, echo: 42, rang: false });
    expect(ping(0).ring()).toEqual({ ...SILENT, taken: 1 });
  });

  it('is not woken through a disabled doorbell, and ignores corrupt counters', () => {
    const { write, ring } = ping(3);
    write(BPMP_DOORBELL.ENABLE, 0);
    expect(ring()).toEqual(SILENT);
    expect(ping(3, 2).ring()).toEqual(SILENT);
  });

  it('holds a request back while its last reply has not been taken', () => {
    const { sim, ring } = ping(3);
    ring();
    sim.bus.write(REQUESTS + 0x100, 32, 2);
    expect(ring().replies).toBe(1);
    sim.bus.write(REPLIES + 0x140, 32, 1);
    expect(ring().replies).toBe(2);
  });

  it('clears its counters and acknowledges a reset, and is established only after the CPU', () => {
    const { sim, ring } = ping(3);
    const step = (state) => {
      sim.bus.write(REQUESTS + 0x104, 32, state);
      return [ring().replies, sim.bus.read(REPLIES + 0x104, 32)];
    };
    ring();
    expect(step(1)).toEqual([0, 2]);
    expect(step(1)).toEqual([0, 2]);
    sim.bus.write(REQUESTS + 0x100, 32, 0);
    expect(step(0)).toEqual([0, 0]);
  });
});

describe('the drivers', () => {
  it.each([
    ['&hsp { status = "disabled"; };', 'bpmp', 'EPROBE_DEFER'],
    ['&hsp { interrupt-names = "bell", "shared0"; };', 'bpmp', 'ENODEV'],
    ['&hsp { interrupts = <0 177 4>; };', 'bpmp', 'ETIMEDOUT'],
    ['&hsp { interrupts = <0 176 8>; };', 'hsp', 'EINVAL'],
    ['&hsp { interrupts = <0 176 4>, <0 176 4>; };', 'hsp', 'ENOENT'],
    ['&bpmp { /delete-property/ mboxes; };', 'bpmp', 'ENOENT'],
    ['&bpmp { mboxes = <&hsp 0 17>; };', 'bpmp', 'ENODEV'],
    ['&bpmp { mboxes = <&hsp 0 18>; };', 'bpmp', 'ENODEV'],
    ['&bpmp { mboxes = <&hsp 1 19>; };', 'bpmp', 'ENODEV'],
    ['&bpmp { mboxes = <&hsp 1 0>; };', 'bpmp', 'EFAULT'],
    ['&bpmp { shmem = <&rx>, <&tx>; };', 'bpmp', 'EFAULT'],
    ['&bpmp { shmem = <&tx>, <&tx>; };', 'bpmp', 'ENOMEM'],
    ['&bpmp { shmem = <0x777>, <&rx>; };', 'bpmp', 'EPROBE_DEFER'],
    ['&sram { status = "disabled"; };', 'bpmp', 'EPROBE_DEFER'],
    ['&sram { reg = <0 0x2800>; };', 'sram', 'EINVAL'],
    ['&tx { reg = <0x1000 0x1001>; };', 'sram', 'EINVAL'],
    ['&rx { label = "tx"; };', 'sram', 'EINVAL'],
    ['&rx { /delete-property/ pool; };', 'bpmp', 'EPROBE_DEFER'],
    ['&rx { reg = <0x2000 0x800>; };', 'bpmp', 'ENOMEM'],
  ])('with %s stop %s with %s', (edit, name, errno) => {
    const { device, user } = board(edit);
    expect([device(`/${name}`).error?.errno, user.status]).toEqual([errno, 'deferred']);
  });

  it('reset the channels and get the pages again when the BPMP is bound anew', () => {
    const { kernel, device, user } = board();
    kernel.unbind(device('/bpmp'));
    kernel.bind(device('/bpmp'));
    expect(getBpmp(user).request(SERVICE.ping, [4], 1)).toEqual([8]);
  });

  it("move a running clock's hold to its new parent, and refuse one that it cannot have", () => {
    const { block, user } = board();
    const [clock, parent, other] = [0, 1, 2].map((index) => getClock(user, { index }));
    const running = () => [2, 3].map((id) => block.clockOutput(id).value > 0);
    clock.enable();
    expect(running()).toEqual([true, false]);
    clock.setParent(parent);
    expect(running()).toEqual([false, true]);
    expect(() => clock.setParent(other)).toThrow(failsWith('EINVAL'));
  });

  it("meet the gaps in a chip's IDs, and its resets past the last, as Linux does", () => {
    const { user } = board();
    expect(getClock(user, { index: 3 }).rate).toBe(0);
    const resets = [0, 1].map((index) => getReset(user, { index }));
    expect(user.findings.map(({ severity }) => severity)).toEqual(['note', 'error']);
    for (const reset of resets) expect(() => reset.deassert()).toThrow('refuses to deassert');
    expect(() => getReset(user, { index: 2 })).toThrow(failsWith('EINVAL'));
    expect(() => getPowerDomain(user, { index: 1 })).toThrow(failsWith('ETIMEDOUT'));
  });
});

describe('the firmware', () => {
  it('says which services it has', () => {
    const bpmp = getBpmp(board().user);
    expect([SERVICE.bandwidth, 75].map((service) => bpmp.request(SERVICE.queryAbi, [service], 1)[0] | 0)).toEqual([
      0, -19,
    ]);
  });

  it('keeps the DRAM clocked when the CPU disables it', () => {
    const { block, user } = board();
    const clock = getClock(user, { index: 2 });
    clock.enable();
    clock.disable();
    expect(block.clockOutput(1).value).toBe(4e6);
  });

  it("runs the DRAM at the slowest rate that covers the sum of its clients' bandwidths, and each floor", () => {
    const bpmp = getBpmp(board().user);
    const ask = (client, kilobytes, floor = 0) =>
      bpmp.request(SERVICE.bandwidth, [2, client, kilobytes, 0, floor, 0], 1)[0];
    expect([ask(1, 8000), ask(2, 8000), ask(2, 0), ask(2, 0, 30_000)]).toEqual([1e6, 2e6, 1e6, 4e6]);
  });
});
