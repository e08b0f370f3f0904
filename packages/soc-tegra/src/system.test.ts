import { bootingWith, briefly, treeOf } from '@sdk/diagnosis/testing';
import { requireInterconnect } from '@sdk/memory-controller/tegra';
import { assemble, describeBoard } from '@sdk/run';
import { describe, expect, it } from 'vitest';
import * as plugin from './index.js';

const SOC = `/ {
  compatible = "nvidia,tegra234"; #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
  gic: gic { compatible = "arm,gic-v3"; interrupt-controller; #interrupt-cells = <3>; };
  hsp: hsp@3c00000 {
    compatible = "nvidia,tegra234-hsp", "nvidia,tegra194-hsp"; reg = <0x3c00000 0xa0000>;
    interrupts = <0 176 4>; interrupt-names = "doorbell"; #mbox-cells = <2>;
  };
  sram@40000000 {
    compatible = "mmio-sram"; reg = <0x40000000 0x80000>; #address-cells = <1>; #size-cells = <1>;
    ranges = <0 0x40000000 0x80000>;
    tx: sram@70000 { reg = <0x70000 0x1000>; pool; }; rx: sram@71000 { reg = <0x71000 0x1000>; pool; };
  };
  bpmp: bpmp {
    compatible = "nvidia,tegra234-bpmp", "nvidia,tegra186-bpmp"; mboxes = <&hsp 0 19>; shmem = <&tx &rx>;
    #clock-cells = <1>; #reset-cells = <1>; #power-domain-cells = <1>;
  };
  mc: mc@2c00000 {
    compatible = "nvidia,tegra234-mc"; reg = <0x2c00000 0x10000>; interrupts = <0 223 4>; #interconnect-cells = <1>;
    emc: emc {
      compatible = "nvidia,tegra234-emc"; clocks = <&bpmp 31>; clock-names = "emc"; nvidia,bpmp = <&bpmp>;
      #interconnect-cells = <0>;
    };
  };
  client: client { compatible = "x,client"; interconnects = <&mc 225 &emc>; interconnect-names = "write"; };
  pwm: pwm@32a0000 {
    compatible = "nvidia,tegra194-pwm"; reg = <0x32a0000 0x10000>; clocks = <&bpmp 107>;
    resets = <&bpmp 70>; reset-names = "pwm"; #pwm-cells = <2>;
  };
  gpio: gpio@c2f0000 {
    compatible = "nvidia,tegra234-gpio-aon"; reg = <0xc2f0000 0x1000 0xc2f1000 0x1000>; reg-names = "security", "gpio";
    interrupts = <0 56 4>; gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>;
  };
  pinmux: pinmux@c300000 { compatible = "nvidia,tegra234-pinmux-aon"; reg = <0xc300000 0x4000>; };
  fan: fan { compatible = "pwm-fan"; pwms = <&pwm 0 45334>; };
};`;
const client = { name: 'client', compatible: ['x,client'], probe: (device) => requireInterconnect(device, 'write') };
const board = (edit) => treeOf(`#include "soc.dtsi"\n${edit}`, { '/soc.dtsi': SOC });
const { reportOn } = bootingWith(plugin, { drivers: [client] });

/** The devices that are down, and then the findings. */
function outcomeOf(edit) {
  const report = reportOn(board(edit));
  const down = report.devices.filter(({ status }) => status === 'failed' || status === 'deferred');
  return [
    ...down.map(
      ({ path, status, errno }) => `${path.replace(/.*\/|@.*/g, '')} ${status === 'failed' ? errno : status}`,
    ),
    ...briefly(report).map((text) => text.split(' ')[1]),
  ].join(', ');
}

const path = (cells) => `&client { interconnects = <${cells}>; };`;

it.each([
  ['', ''],
  ['&emc { /delete-property/ nvidia,bpmp; };', 'client deferred, emc ENOENT, resource-not-listed'],
  ['&emc { nvidia,bpmp = <&tx>; };', 'client deferred, emc ENODEV, not-a-provider'],
  ['&emc { /delete-property/ clock-names; };', 'client deferred, emc ENOENT, resource-not-listed'],
  [path('&mc 0x13 &emc'), 'client deferred, interconnect-path-missing'],
  [path('&emc &mc 225'), 'client deferred, interconnect-path-missing'],
  [path('&mc 225 &mc 1000'), ''],
  ['&gpio { gpio-ranges = <&pinmux 0 0 32 &pinmux>; };', ''],
  ['&gpio { gpio-ranges = <0x999 0 0 32>; };', 'gpio deferred, malformed-property'],
  [
    '&gpio { gpio-ranges = <&pinmux 0 0 32>; }; &pinmux { compatible = "nvidia,tegra234-pinmux-aom"; };',
    'gpio deferred, pinmux ENODEV, wrong-compatible',
  ],
  ['&fan { cooling-levels; };', 'fan EINVAL, invalid-value'],
  ['&fan { pulses-per-revolution = <0>; };', ''],
  ['&fan { pulses-per-revolution = <0>; interrupts-extended = <&gpio 1 1>; };', 'fan EINVAL, invalid-value'],
  ['&fan { interrupts-extended = <&gpio 1 1 &gpio 1 1>; };', 'fan EBUSY, interrupt-conflict'],
  ['&pwm { clocks = <&bpmp 9999>; };', 'fan EINVAL, wrong-clock'],
])('%s gives "%s"', (edit, outcome) => {
  expect(outcomeOf(edit).split(', ').sort()).toEqual(outcome.split(', ').sort());
});

describe("the memory controller's channels", () => {
  const { bus } = assemble(describeBoard(board(''), [plugin])).run.sim;

  it('are all enabled', () => expect(bus.read(0x2c2_0df8, 32)).toBe(0xffff));

  it('all take a broadcast, and only one takes its own write', () => {
    bus.write(0x2c1_0004, 32, 0x140);
    bus.write(0x2c2_0004, 32, 0);
    expect([0x2c2_0004, 0x177_0004].map((address) => bus.read(address, 32))).toEqual([0, 0x140]);
  });
});
