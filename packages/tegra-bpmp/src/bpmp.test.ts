import { getClock } from '@sdk/clock';
import { getPowerDomain } from '@sdk/core';
import { getReset } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { bpmpDriver, getBpmp } from './index.js';
import { BPMP_FIRMWARE, BpmpModel } from './model/index.js';

function board({ shmem = '<&tx>, <&rx>', doorbell = 'okay' } = {}) {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'bpmp', regs: [0x1000, 0x2000].map((address) => ({ address, size: 0x1000 })) });
  new BpmpModel(block, { lastClock: 9, lastReset: 9, lastPowerDomain: 9 });
  const { kernel, device } = bootSnippet(
    `tx: tx { reg = <0x1000 0x1000>; }; rx: rx { reg = <0x2000 0x1000>; };
     hsp: hsp { compatible = "hsp"; #mbox-cells = <0>; status = "${doorbell}"; };
     bpmp: bpmp { compatible = "nvidia,tegra186-bpmp"; shmem = ${shmem}; mboxes = <&hsp>;
       #clock-cells = <1>; #reset-cells = <1>; #power-domain-cells = <1>; };
     user { compatible = "user"; nvidia,bpmp = <&bpmp>; clocks = <&bpmp 9>, <&bpmp 10>;
       resets = <&bpmp 9>, <&bpmp 10>; power-domains = <&bpmp 9>, <&bpmp 10>; };`,
    [bpmpDriver],
    { sim },
  );
  return { sim, kernel, block, bpmp: device('/bpmp'), user: device('/user') };
}

it('drives a clock, a reset and a domain only when asked', () => {
  const { kernel, block, user } = board();
  const nets = () => [block.clockOutput(9).value, block.resetOutput(9).value, block.powerOutput(9).value];
  const clock = getClock(user);
  expect([clock.setRate(5e9), ...nets()]).toEqual([5e9, 0, true, false]);
  clock.enable();
  getReset(user).deassert();
  getPowerDomain(user).use(user.scope);
  expect(nets()).toEqual([5e9, false, true]);
  kernel.shutdown();
  expect(nets()).toEqual([0, false, false]);
});

it('gives the rate that the firmware can make', () => {
  const { sim, user } = board();
  sim.service(BPMP_FIRMWARE).clocks.set(9, { hz: 100, round: (hz) => 400 / Math.ceil(400 / hz) });
  const clock = getClock(user);
  expect([clock.rate, clock.roundRate(399), clock.setRate(90)]).toEqual([100, 200, 80]);
});

it('meets an unknown ID as Linux does: a silent null clock, EINVAL, and a time-out', () => {
  const { user } = board();
  expect(getClock(user, { index: 1 }).rate).toBe(0);
  expect(user.findings).toMatchObject([{ id: 'bad-specifier', at: { property: 'clocks', cell: 2 } }]);
  expect(() => getReset(user, { index: 1 })).toThrow(expect.objectContaining({ errno: 'EINVAL' }));
  expect(() => getPowerDomain(user, { index: 1 })).toThrow(expect.objectContaining({ errno: 'ETIMEDOUT' }));
});

it('refuses a request that the firmware has no handler for', () => {
  expect(() => getBpmp(board().user).request(99, [])).toThrow('refused request 99 with error -3');
});

it('never answers with its pages swapped', () => {
  const { bpmp, user } = board({ shmem: '<&rx>, <&tx>' });
  expect([bpmp.error.errno, user.status]).toEqual(['ETIMEDOUT', 'deferred']);
});

it('waits for its doorbell and its pages', () => {
  expect(board({ doorbell: 'disabled' }).bpmp.missing.supplier.name).toBe('hsp');
  expect(board({ shmem: '<&tx>' }).bpmp.error.finding.at.property).toBe('shmem');
});
