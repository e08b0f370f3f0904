import { briefly } from '@sdk/diagnosis/testing';
import { assemble, describeBoard, plugStockUsbDevices } from '@sdk/run';
import { usbConnectors } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import * as plugin from '../index.js';
import { bootEdited, editedTree } from '../test-support/system.js';

const [PHY, GLUE] = ['/usb-phy@381f0040', '/usb@32f10100'];
const CORE = `${GLUE}/usb@38100000`;
const outcome = (edit) => {
  const report = bootEdited('imx8mp', edit);
  return [briefly(report), report.usb.map(({ speed }) => speed)];
};

it('enumerates a disk at SuperSpeed', () => {
  expect(outcome('')).toEqual([[], ['super']]);
});

it.each([
  ['&usb3_phy0 { assigned-clock-parents = <&clk 50>; };', `imx-usb-phy-reference ${PHY}`],
  ['&usb3_phy0 { compatible = "fsl,imx8mq-usb-phy"; };', `imx-usb-phy-reference ${PHY}`],
  ['&usb3_phy0 { /delete-property/ power-domains; };', `imx-usb3-phy-unpowered ${PHY}`],
  ['&usb3_phy0 { power-domains = <&hsio_blk_ctrl 2>; };', `wrong-power-domain ${PHY}`],
  ['&usb3_phy0 { clocks = <&clk 147>; };', `wrong-clock ${PHY}`],
  ['&usb3_phy0 { /delete-property/ clock-names; };', `resource-not-listed ${PHY}`],
  ['&usb3_phy0 { status = "disabled"; };', `supplier-disabled ${PHY}`],
  ['&usb3_0 { /delete-property/ power-domains; };', `wire-not-listed ${GLUE}`],
  ['&usb3_0 { /delete-property/ interrupts; };', `resource-not-listed ${GLUE}`],
  ['&usb_dwc3_0 { status = "disabled"; };', `supplier-disabled ${CORE}`],
  ['&usb_dwc3_0 { /delete-property/ phys; /delete-property/ phy-names; };', `imx-usb-wrong-phy ${CORE}`],
  ['&usb_dwc3_0 { /delete-property/ phy-names; };', `resource-not-listed ${CORE}`],
])('loses it after %s', (edit, finding) => {
  const [findings, speeds] = outcome(edit);
  expect([findings.filter((each) => each.startsWith('error')), speeds]).toEqual([[`error ${finding}`], []]);
});

it.each([
  ['&usb_dwc3_0 { fsl,over-current-active-low; };', CORE],
  ['&usb3_0 { over-current-active-low; };', GLUE],
  ['&usb3_0 { reg = <0x32f10100 8>; fsl,over-current-active-low; };', GLUE],
])('warns of the flag in %s', (edit, path) => {
  expect(outcome(edit)).toEqual([[`warning imx-usb-flag-ignored ${path}`], ['super']]);
});

it.each([
  ['0x40000000', []],
  ['0', [`error imx-usb-dma-offset ${GLUE}`]],
])('checks dma-ranges with RAM at the bus address %s', (bus, findings) => {
  expect(outcome(`&usb3_0 { dma-ranges = <${bus} 0x40000000 0xc0000000>; };`)[0]).toEqual(findings);
});

describe("a switch on the port's own power output", () => {
  const MUXED = '&pinctrl_vbus { fsl,pins = <0x044 0x2a4 0 1 0 0x10>; };';
  const LOW_SWITCH = '&vbus { gpio = <&gpio1 12 1>; /delete-property/ enable-active-high; };';
  const LOW_OUTPUT = '&usb3_0 { fsl,power-active-low; };';

  it.each(['', LOW_SWITCH + LOW_OUTPUT])('is on where the polarities agree: %s', (edit) => {
    expect(outcome(MUXED + edit)).toEqual([[], ['super']]);
  });

  it.each([LOW_SWITCH, LOW_OUTPUT])('is off after %s', (edit) => {
    expect(outcome(MUXED + edit)).toEqual([[expect.stringMatching(/^error imx-usb-power-polarity /)], []]);
  });
});

it.each([
  ['active-low', '', 1, 'the port sees over-current'],
  ['active-low', 'fsl,over-current-active-low;', 1, undefined],
  ['active-high', 'fsl,over-current-active-low;', 1, 'the port sees over-current'],
  ['active-low', '', 0, undefined],
])('with an %s fault signal, "%s" and mux mode %d, the port is dead because: %s', (overCurrent, flag, mode, why) => {
  const tree = editedTree('imx8mp', `&pinctrl_vbus { fsl,pins = <0x048 0x2a8 0 ${mode} 0 0>; }; &usb3_0 { ${flag} };`);
  const schematic = { rails: new Map(), switches: [], usb: [{ controller: tree.find(CORE), overCurrent }] };
  const { run, powerOn } = assemble(describeBoard(tree, [plugin]), { schematic });
  plugStockUsbDevices(run);
  powerOn();
  expect(usbConnectors(run.sim).map((connector) => connector.whyDead())).toEqual([why]);
});
