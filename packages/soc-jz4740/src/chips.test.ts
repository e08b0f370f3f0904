import { fixedClockDriver } from '@sdk/clock';
import { Net, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { DirectHost, usbPlugs } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { provideInterrupts } from '@sdk/core';
import { jz4740Chips } from './index.js';

const [CGU, INTC] = [0x1000_0000, 0x1000_1000];
const CHIPS = {
  jz4740: { rtc: 'rtc', address: 0x1304_0000, line: 24, clock: 14, phy: 'compatible = "usb-nop-xceiv";' },
  jz4770: {
    ...{ rtc: 'osc32k', address: 0x1344_0000, line: 21, clock: 25 },
    phy: 'compatible = "ingenic,jz4770-phy"; reg = <0x1000003c 0x10>; clocks = <&cgu 45>;',
  },
};
const cpuDriver = {
  name: 'cpu',
  compatible: ['cpu'],
  probe: (device) => provideInterrupts(device, () => ({ line: 2, trigger: 'none' })),
};

function bootChip(name: string, changes = {}) {
  const { rtc, address, line, clock, phy } = { ...CHIPS[name], ...changes };
  const [{ blocks, drivers, build }] = jz4740Chips.find((chip) => chip.name === name).subsystems;
  const sim = new Simulator();
  for (const block of blocks) sim.addBlock(block);
  const attachCarrier = build(sim);
  const booted = bootSnippet(
    `cpu: cpu { compatible = "cpu"; interrupt-controller; #interrupt-cells = <1>; };
     ext: ext { compatible = "fixed-clock"; #clock-cells = <0>; };
     cgu: cgu { compatible = "ingenic,${name}-cgu"; reg = <${CGU} 0x100>; #clock-cells = <1>;
       clocks = <&ext>, <&ext>; clock-names = "ext", "${rtc}"; };
     intc: intc { compatible = "ingenic,${name}-intc"; reg = <${INTC} 0x40>; interrupt-controller;
       #interrupt-cells = <1>; interrupts-extended = <&cpu 2>; };
     phy: phy { ${phy} #phy-cells = <0>; };
     usb { compatible = "ingenic,${name}-musb"; reg = <${address} 0x10000>; phys = <&phy>;
       interrupts-extended = <&intc ${line}>; interrupt-names = "mc"; clocks = <&cgu ${clock}>; clock-names = "udc"; };`,
    [...drivers, fixedClockDriver, cpuDriver],
    { sim },
  );
  const supply = new Net('vcc', true);
  attachCarrier({ nodeOf: () => booted.device('/usb').node, rail: () => supply });
  usbGadgetPorts(booted.kernel)[0]?.bind({ vendorId: 0x1209, productId: 5, functions: [new SerialFunction()] });
  const host = new DirectHost(booted, usbPlugs(sim)[0].device);
  return { ...booted, supply, answers: () => host.reset() !== undefined };
}

describe.each(Object.keys(CHIPS))('the %s', (name) => {
  const { line } = CHIPS[name];

  it('answers a host only while its transceiver has its supply', () => {
    const { answers, supply } = bootChip(name);
    expect(answers()).toBe(true);
    supply.set(false);
    expect(answers()).toBe(false);
  });

  it('does not answer while its interrupt is masked, or on the wrong line', () => {
    const { answers, sim } = bootChip(name);
    sim.bus.write(INTC + 0x08, 32, 1 << line);
    expect([answers(), sim.bus.read(INTC, 32), sim.bus.read(INTC + 0x10, 32)]).toEqual([false, 1 << line, 0]);
    expect(bootChip(name, { line: line + 1 }).answers()).toBe(false);
  });

  it('refuses a line or a clock that it does not have, and fails without its second oscillator', () => {
    for (const changes of [{ line: 64 }, { clock: 49 }]) {
      expect(bootChip(name, changes).device('/usb').error.finding.id).toBe('bad-specifier');
    }
    expect(bootChip(name, { rtc: 'slow' }).device('/cgu').error.errno).toBe('ENODEV');
  });
});

it("the JZ4740's registers are dead on another clock", () => {
  expect(bootChip('jz4740', { clock: 13 }).device('/usb').error.message).toContain('its clock "udc" is stopped');
});

it("the JZ4770's PHY stays down on another clock, in reset, or powered down", () => {
  expect(bootChip('jz4770', { phy: CHIPS.jz4770.phy.replace('45', '44') }).answers()).toBe(false);
  for (const bit of [21, 22]) {
    const { answers, sim } = bootChip('jz4770');
    sim.bus.write(CGU + 0x3c, 32, 1 << bit);
    expect(answers()).toBe(false);
  }
});
