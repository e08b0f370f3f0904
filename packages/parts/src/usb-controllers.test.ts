import { bootingWith, briefly } from '@sdk/diagnosis/testing';
import { expect, it } from 'vitest';
import * as plugin from './index.js';

const { bootNodes } = bootingWith(plugin);

it.each([
  ['qcom,dwc3', 'dr_mode = "peripheral";', ['warning property-misplaced /usb']],
  ['qcom,dwc3', 'dr_mode = "host";', []],
  ['qcom,dwc3', 'maximum-speed = "high-speed";', ['warning property-misplaced /usb']],
  ['amlogic,meson-g12a-usb-ctrl', 'dr_mode = "peripheral";', []],
])('the wrapper %s of a host controller, with %s', (compatible, setting, findings) => {
  const core = 'usb { compatible = "snps,dwc3"; dr_mode = "host"; };';
  expect(briefly(bootNodes(`usb { compatible = "${compatible}"; ${setting} ${core} };`))).toEqual(findings);
});
