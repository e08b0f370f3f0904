import { describe, expect, it } from 'vitest';
import { Output } from '../output.js';
import { editedBoard } from '../test-support.js';
import { runScenarios, SCENARIOS } from './index.js';

async function run(name, options = {}) {
  let text = '';
  const error = await runScenarios(name, options, new Output((more) => (text += more))).catch((thrown) => thrown);
  return { text, error };
}

/** For each scenario, edits of its board, and the claim that each must bring down. */
const SABOTAGE = {
  copy: [['&pcie_c4 { status = "disabled"; };', 'there is no NVMe disk']],
  companion: [['&pcie3x4 { num-lanes = <2>; };', 'four lanes']],
  hotplug: [
    [
      '&usb3_port0 { status = "disabled"; }; &usb_host { phys = <&usb2_lane1>, <&usb2_lane2>; phy-names = "usb2-1", "usb2-2"; };',
      'both buses',
    ],
  ],
  fan: [
    ['&button { gpios = <&gpio PIN(G, 1) ACTIVE_LOW>; };', 'interrupt 1'],
    ['&fan { cooling-levels = <0 64 100 192 255>; };', 'interrupt 2'],
  ],
  'hot-reset': [['&blitter { resets = <&car 21>, <&mc 4>; };', 'the flush returns']],
  panel: [['&front_panel { /delete-property/ enable-gpios; };', "2. the panel's enable line"]],
  channel: [['&ehci { status = "disabled"; };', 'EHCI fails with EBUSY']],
  usbip: [['&{/usb@13040000} { status = "disabled"; };', 'there is no device port']],
  boards: [
    [
      '/ { broken { compatible = "example,broken"; clocks = <&off>; }; off: off { #clock-cells = <0>; compatible = "fixed-clock"; status = "disabled"; }; };',
      'has no finding',
    ],
  ],
};

describe.each(SCENARIOS.map(({ name }) => name))('%s', (name) => {
  it('holds', async () => {
    const { text, error } = await run(name);
    expect(error, text).toBeUndefined();
    expect(text.match(/✓/g).length).toBeGreaterThanOrEqual(6);
  });

  it.each(SABOTAGE[name])('fails on a board with %s', async (edit, claim) => {
    const { text, error } = await run(name, { load: (board) => editedBoard(`${board}.dts`, edit) });
    expect(error).toMatchObject({ name: 'Failure', message: `failed: ${name}` });
    expect(text.trim().split('\n').at(-1)).toMatch(/^ {2}✗ /);
    expect(text.trim().split('\n').at(-1)).toContain(claim);
  });
});
