import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { PADCTL_VARIANTS } from '../../variants.js';
import { Usage } from '../usage.js';
import { likelyFunctions } from './functions.js';

function functionsOf(chip, pad, selected, users) {
  const { kernel, device } = bootSnippet(`padctl { compatible = "padctl"; pads { ${pad} { lanes {
    lane: ${pad}-0 { nvidia,function = "${selected}"; #phy-cells = <0>; }; }; }; }; };
    ${users.replaceAll('CHIP', chip)}`);
  const usage = new Usage(kernel, device('/padctl').node, PADCTL_VARIANTS[`nvidia,${chip}-xusb-padctl`]);
  return likelyFunctions(
    usage,
    usage.lanes.find(({ node }) => node),
  );
}

const XUSB = 'xusb { compatible = "nvidia,CHIP-xusb"; phys = <&lane>; };';
const SATA = 'sata { compatible = "nvidia,CHIP-ahci"; phys = <&lane>; };';
const ehci = (kind) => `usb { compatible = "nvidia,CHIP-${kind}"; reg = <0x7d000000 0x4000>; };`;
const rootPort = (number, status = 'okay') =>
  `pcie { compatible = "nvidia,CHIP-pcie"; pci { reg = <${number << 11} 0 0 0 0>; phys = <&lane>; status = "${status}"; }; };`;

describe('the function offered for a lane', () => {
  it.each([
    ['XUSB', 'tegra210', 'pcie', 'xusb', XUSB, 'usb3-ss'],
    ['SATA', 'tegra124', 'sata', 'ahci', SATA, 'sata'],
    ['a root port of Tegra124', 'tegra124', 'pcie', 'pcie-x1', rootPort(2), 'pcie'],
    ['the first root port', 'tegra210', 'pcie', 'pcie', rootPort(1), 'pcie-x4'],
    ['the second root port', 'tegra210', 'pcie', 'pcie', rootPort(2), 'pcie-x1'],
    ['two controllers', 'tegra210', 'sata', 'none', XUSB + SATA, 'usb3-ss sata'],
    ['a disabled port', 'tegra210', 'pcie', 'pcie', rootPort(1, 'disabled'), 'pcie-x1 usb3-ss sata pcie-x4'],
    ['XUSB alone', 'tegra124', 'usb2', 'host', XUSB, 'xusb'],
    ['XUSB, beside EHCI', 'tegra124', 'usb2', 'host', XUSB + ehci('ehci'), 'xusb snps'],
    ['XUSB, beside EHCI, with a typo', 'tegra124', 'usb2', 'xsub', XUSB + ehci('ehci'), 'xusb'],
    ['XUSB, for a gadget', 'tegra124', 'usb2', 'device', XUSB + ehci('udc'), 'snps'],
  ])('that is listed by %s', (_, chip, pad, selected, users, expected) => {
    expect(functionsOf(chip, pad, selected, users).join(' ')).toBe(expected);
  });
});
