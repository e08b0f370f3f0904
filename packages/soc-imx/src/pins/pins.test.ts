import { briefly } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import { bootEdited, siliconOf } from '../test-support/system.js';

const GROUP = '/pinctrl@30330000/vbusgrp';
const withPins = (cells, more = '') => bootEdited('imx8mp', `&pinctrl_vbus { fsl,pins = <${cells}>; }; ${more}`);
const outcome = (report) => [briefly(report), report.usb.length];

it('lets a GPIO reach its pad until that is muxed to something else', () => {
  const { sim, write } = siliconOf('imx6dl');
  const pad = sim.block('gpio3').pin(21);
  write(0x20a_4000, 1 << 21);
  write(0x20a_4004, 1 << 21);
  const levels = [pad.value, ...[1, 5].map((mode) => (write(0x20e_0158, mode), pad.value))];
  expect(levels).toEqual([true, undefined, true]);
});

describe("the pad of VBUS's GPIO", () => {
  it('kills the port if it is muxed to something else', () => {
    const report = withPins('0x044 0x2a4 0 5 0 0x10');
    expect(outcome(report)).toEqual([[`error imx-pad-not-gpio ${GROUP}`], 0]);
    expect(report.findings[0].fix).toContain('MX8MP_IOMUXC_GPIO1_IO12__GPIO1_IO12');
  });

  it('is taken to be right if no state sets it', () => {
    expect(
      outcome(bootEdited('imx8mp', '&vbus { /delete-property/ pinctrl-0; /delete-property/ pinctrl-names; };')),
    ).toEqual([[], 1]);
  });

  it('is doubted if the state is for another, which nothing uses', () => {
    expect(outcome(withPins('0x04c 0x2ac 0 0 0 0x10'))).toEqual([[`warning imx-gpio-not-in-state ${GROUP}`], 1]);
  });

  it('does not exist for the last lines of a bank', () => {
    expect(outcome(bootEdited('imx8mp', '&vbus { gpio = <&gpio1 31 0>; };'))).toEqual([
      ['error imx-pad-not-gpio /regulator-vbus'],
      0,
    ]);
  });

  it('fails the controller that has it in its state too', () => {
    const report = bootEdited('imx8mp', '&usb_dwc3_0 { pinctrl-names = "default"; pinctrl-0 = <&pinctrl_vbus>; };');
    expect(outcome(report)).toEqual([['error pin-conflict /usb@32f10100/usb@38100000'], 0]);
    expect(report.findings[0].message).toContain('GPIO1_IO12');
  });
});

describe('a pin group', () => {
  it('is empty if a pad lacks its setting', () => {
    expect(briefly(withPins('0x044 0x2a4 0 5 0'))).toEqual([`warning imx-pin-group-ignored ${GROUP}`]);
  });

  it("is doubted if it has another chip's macros", () => {
    expect(briefly(withPins('0x058 0x2c0 0 0 0 0x10'))).toEqual([`warning imx-pad-unknown ${GROUP}`]);
  });

  it('fails its user if a pad is past the last', () => {
    expect(outcome(withPins('0x35c 0x744 0 5 0 0x10'))).toEqual([[`error imx-pad-unknown ${GROUP}`], 0]);
  });

  const nested = (name) => `board { second: ${name} { fsl,pins = <0x044 0x2a4 0 0 0 0x10>; }; };`;

  it('is not found inside a node, where the first group is in none', () => {
    const report = bootEdited('imx8mp', `&iomuxc { ${nested('usbgrp')} }; &vbus { pinctrl-0 = <&second>; };`);
    expect(outcome(report)).toEqual([['error imx-pin-group-depth /pinctrl@30330000/board/usbgrp'], 0]);
  });

  it('gives way to an earlier one with its name', () => {
    const report = bootEdited(
      'imx6dl',
      `/delete-node/ &pinctrl_vbus; &vbus { pinctrl-0 = <&second>; };
       &iomuxc { module { usbgrp { fsl,pins = <0x158 0x528 0 5 0 0>; }; }; ${nested('usbgrp')} };`,
    );
    expect(briefly(report)).toEqual(['warning imx-pin-group-ignored /pinctrl@20e0000/board/usbgrp']);
  });
});

it("warns where both of the i.MX6's pads are the OTG ID", () => {
  const report = bootEdited(
    'imx6dl',
    '&pinctrl_vbus { fsl,pins = <0x1f4 0x5c4 0x790 0 0 0>, <0x210 0x5e0 0x790 3 1 0>; };',
  );
  expect(report.findings).toMatchObject([
    { id: 'imx-usb-input-doubled', message: expect.stringContaining('ENET_RX_ER and GPIO_1') },
  ]);
});
