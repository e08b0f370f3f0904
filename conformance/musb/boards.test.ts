import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { jz4740Chips } from '@sdk/soc-jz4740';
import { SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { DirectHost, usbPlugs } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';

const board = (name: string) => `arch/mips/boot/dts/ingenic/${name}.dts`;
const PORTS = { qi_lb60: '/usb@13040000', gcw0: '/usb@13440000' };

describeWith(['linux'], 'the Ingenic boards', () => {
  it.each(['qi_lb60', 'gcw0', 'rs90', 'ci20', 'cu1000-neo', 'cu1830-neo'])(
    '%s has nothing down, and no error',
    (name) => {
      const { devices, findings } = bootStock(board(name));
      // The RS-90's file does misspell these.
      const typos = name === 'rs90' ? ['regulaor-min-microvolt', 'regulaor-max-microvolt'] : [];
      const expected = typos.map((property) => ({ severity: 'warning', property }));
      expect(findings.filter(({ severity }) => severity !== 'note')).toMatchObject(expected);
      expect(devices.filter(({ status }) => status === 'failed' || status === 'deferred')).toEqual([]);
    },
  );

  it.each(Object.entries(PORTS))('%s has %s up, and shows a gadget to a host', (name, path) => {
    const booted = boot(stockTree(board(name)));
    expect(statusOf(booted.report(), path)).toBe('up');
    usbGadgetPorts(booted.kernel)[0].bind({ vendorId: 0x1209, productId: 5, functions: [new SerialFunction()] });
    const host = new DirectHost(booted, usbPlugs(booted.sim)[0].device);
    expect(host.reset()).toMatchObject({ speed: 'high', descriptor: { productId: 5 } });
  });

  it.each([
    ['qi_lb60', '&udc { /delete-property/ phys; };', 'musb-no-transceiver', 'phys'],
    ['qi_lb60', '&udc { clocks = <&cgu JZ4740_CLK_UHC>; };', 'wrong-clock', 'clocks'],
    ['qi_lb60', '&udc { clock-names = "usb"; };', 'resource-not-listed', 'clock-names'],
    ['qi_lb60', '&udc { interrupt-names = "usb"; };', 'resource-not-listed', 'interrupt-names'],
    ['qi_lb60', '&udc { interrupts = <27>; };', 'wrong-interrupt', 'interrupts'],
    ['qi_lb60', '&usb_phy { status = "disabled"; };', 'supplier-disabled', 'status'],
    ['qi_lb60', '&uart0 { interrupts = <40>; };', 'bad-specifier', 'interrupts'],
    ['qi_lb60', '&uart0 { clocks = <&ext>, <&cgu 23>; };', 'bad-specifier', 'clocks'],
    ['qi_lb60', '&udc { interrupt-parent = <&cpuintc>; };', 'interrupt-misses-intc', 'interrupt-parent'],
    ['gcw0', '&intc { /delete-property/ #interrupt-cells; };', 'interrupt-misses-intc', '#interrupt-cells'],
    ['gcw0', '&otg_phy { clocks = <&cgu JZ4770_CLK_UHC_PHY>; };', 'wrong-clock', 'clocks'],
    ['gcw0', '&otg_phy { status = "disabled"; };', 'supplier-disabled', 'status'],
    ['gcw0', '&usb_otg { reg = <0x13430000 0x10000>; };', 'wrong-address', 'reg'],
    ['gcw0', '&usb_otg { dr_mode = "otg"; };', 'musb-mode-ignored', 'dr_mode'],
  ])('%s with %s', (name, edit, id, property) => {
    expect(findingsAddedBy(board(name), edit).added).toMatchObject([{ id, property }]);
  });

  it('have the clock numbers of the bindings', () => {
    for (const { name, subsystems } of jz4740Chips) {
      const header = readFileSync(join(linuxTree, `include/dt-bindings/clock/ingenic,${name}-cgu.h`), 'utf8');
      const clocks = subsystems.flatMap(({ blocks }) => blocks).flatMap((block) => block.clocks ?? []);
      expect(clocks.length).toBeGreaterThan(0);
      for (const { symbol, id } of clocks) expect(header).toMatch(new RegExp(`#define ${symbol}\\s+${id}\\n`));
    }
  });
});
