import { ClockSource, getClock, provideClocks } from '@sdk/clock';
import { DeviceError, getInterrupt, getPowerDomain } from '@sdk/core';
import { fixedRegulatorDriver } from '@sdk/regulator';
import { getReset, provideResets } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { getPowerGate, pmcDriver, POWER_GATE } from './index.js';
import { PmcModel } from './model/index.js';

const BASE = 0x7000_e400;
const refusal = (errno) => expect.objectContaining({ errno });
const VENC =
  'powergates { venc: venc { clocks = <&car 0>; resets = <&car 1>, <&car 2>; #power-domain-cells = <0>; }; };';

function bench(chip, pmc = '', user = '') {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'pmc', regs: [{ address: BASE, size: 0x400 }] });
  new PmcModel(block, chip);
  const events = [];
  const faults = { busy: false };
  block.powerOutput(POWER_GATE.venc).onChange((on) => events.push(on ? 'power on' : 'power off'));
  const car = {
    name: 'car',
    compatible: ['test,car'],
    probe(device) {
      const ops = { enable: () => events.push('clock on'), disable: () => events.push('clock off') };
      const source = new ClockSource(device, 'module', ops);
      provideClocks(device, () => source);
      provideResets(device, {
        assert(id) {
          if (faults.busy) throw new DeviceError('EBUSY', 'still busy');
          events.push(`assert ${id}`);
        },
        deassert: (id) => events.push(`deassert ${id}`),
      });
    },
  };
  const { device } = bootSnippet(
    `pmc: pmc { compatible = "nvidia,${chip}-pmc"; reg = <${BASE} 0x400>; #clock-cells = <1>;
       interrupt-controller; #interrupt-cells = <2>; ${pmc} };
     car: car { compatible = "test,car"; #clock-cells = <1>; #reset-cells = <1>; };
     core: core { compatible = "regulator-fixed"; regulator-name = "vdd_core"; };
     user { compatible = "test,user"; ${user} };`,
    [pmcDriver, car, fixedRegulatorDriver],
    { sim },
  );
  const isOn = (gate) => block.powerOutput(gate).value;
  return { sim, events, faults, isOn, pmc: device('/pmc'), user: device('/user') };
}

describe('a child of powergates', () => {
  // With two entries, neither is powered for the probe.
  const IN_VENC = 'power-domains = <&venc>, <&venc>; resets = <&car 2>;';

  it('starts off, and changes power with its modules clocked and in reset', () => {
    const { user, events } = bench('tegra210', VENC, IN_VENC);
    const down = ['clock on', 'assert 1', 'assert 2', 'clock off', 'power off'];
    expect(events.splice(0)).toEqual(down);
    const release = getPowerDomain(user).use(user.scope);
    expect(events.splice(0)).toEqual([
      'assert 1',
      'assert 2',
      'clock on',
      'power on',
      'deassert 2',
      'deassert 1',
      'clock off',
    ]);
    release();
    expect(events).toEqual(down);
  });

  it('stays on if its modules cannot be stopped', () => {
    const { user, faults, isOn } = bench('tegra210', VENC, IN_VENC);
    const release = getPowerDomain(user).use(user.scope);
    faults.busy = true;
    expect(release).toThrow(refusal('EBUSY'));
    expect(isOn(POWER_GATE.venc)).toBe(true);
  });

  it('lends its resets only while it is on', () => {
    const { user } = bench('tegra210', VENC, IN_VENC);
    const reset = getReset(user, { released: true });
    expect(() => reset.acquire()).toThrow(refusal('EBUSY'));
    getPowerDomain(user).use(user.scope);
    expect(() => reset.acquire()).not.toThrow();
  });

  it.each([
    ['an unknown name', VENC.replace('venc {', 'vencc {'), 'ENODEV', 'pmc-unknown-power-gate'],
    ["another chip's name", VENC.replace('venc {', 'xusba {'), 'ENODEV', 'pmc-unknown-power-gate'],
    ['no clocks', VENC.replace('clocks = <&car 0>;', ''), 'ENODEV', 'resource-not-listed'],
    ['no resets', VENC.replace(/resets.*?;/, ''), 'ENOENT', 'resource-not-listed'],
  ])('fails the PMC with %s', (_what, gates, errno, id) => {
    const { error } = bench('tegra20', gates).pmc;
    expect([error.errno, error.finding.id, error.finding.at.node.parent.name]).toEqual([errno, id, 'powergates']);
  });
});

it.each([
  [156, 'power-domains = <&ss>;', []],
  [157, 'power-domains = <&ss>;', ['wrong-reset']],
  [157, '', []],
])('audits XUSBA with reset %i and a user { %s }', (line, user, ids) => {
  const gate = `ss: xusba { clocks = <&car 0>; resets = <&car ${line}>; #power-domain-cells = <0>; };`;
  const { pmc } = bench('tegra210', `powergates { ${gate} };`, user);
  expect([...pmcDriver.audit(pmc)].map(({ id }) => id)).toEqual(ids);
});

it('needs core-supply for a core domain', () => {
  const domain = 'pd: core-domain { #power-domain-cells = <0>; };';
  expect(bench('tegra30', `core-supply = <&core>; ${domain}`, 'power-domains = <&pd>;').user.status).toBe('bound');
  expect(bench('tegra30', domain).pmc.error.finding.id).toBe('pmc-core-supply-missing');
});

describe('a gate for a driver without power-domains', () => {
  it('is switched and unclamped, though the clamp bit of PCIe is that of another', () => {
    const { user, isOn } = bench('tegra20');
    expect(isOn(POWER_GATE.pcie)).toBe(false);
    const release = getPowerGate(user, POWER_GATE.pcie).use(user.scope);
    expect(isOn(POWER_GATE.pcie)).toBe(true);
    release();
    expect(isOn(POWER_GATE.pcie)).toBe(false);
  });

  it('is refused where the chip lacks it, or powergates has it, or a rail replaces it', () => {
    const { user } = bench('tegra210', VENC);
    expect(() => getPowerGate(user, POWER_GATE.vdec)).toThrow(refusal('EINVAL'));
    expect(() => getPowerGate(user, POWER_GATE.venc)).toThrow(refusal('EINVAL'));
    expect(() => getPowerGate(user, POWER_GATE['3d']).use(user.scope)).toThrow(refusal('EINVAL'));
  });

  it('waits for the PMC', () => {
    const { user } = bench('tegra20', 'status = "disabled";');
    expect(() => getPowerGate(user, POWER_GATE.pcie)).toThrow(refusal('EPROBE_DEFER'));
  });
});

it('keeps a partition dead until it has power and then loses its clamps', () => {
  const { sim, isOn } = bench('tegra124');
  const write = (offset, value) => sim.bus.write(BASE + offset, 32, value);
  const status = (gate) => (sim.bus.read(BASE + 0x38, 32) >>> gate) & 1;
  write(0x30, 0x100 | 20);
  write(0x30, 0x100 | 21);
  write(0x34, 1 << 20);
  expect(status(20)).toBe(0);
  sim.time.advance(1e6);
  expect([status(20), status(21), isOn(20)]).toEqual([1, 0, false]);
  write(0x34, 1 << 20);
  expect(isOn(20)).toBe(true);
});

it('has the blink clock on every chip, and three more from Tegra30', () => {
  const clocks = 'clocks = <&pmc 0>, <&pmc 3>, <&pmc 4>;';
  const early = bench('tegra20', '', clocks).user;
  expect(getClock(early, { index: 1 }).rate).toBe(32_768);
  expect(() => getClock(early)).toThrow(refusal('ENOENT'));
  const { user, sim } = bench('tegra30', '', clocks);
  getClock(user).enable();
  expect(sim.bus.read(BASE + 0x1a8, 32)).toBe(4);
  expect(() => getClock(user, { index: 2 })).toThrow(refusal('EINVAL'));
});

it("turns the PMIC's active-low wake event into a level that the GIC can sense", () => {
  const { user } = bench('tegra210', '', 'interrupts-extended = <&pmc 51 8>;');
  expect(getInterrupt(user)).toMatchObject({ line: 86, trigger: 'level-high' });
});
