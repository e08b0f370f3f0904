import { claimHostBridge } from '@sdk/pci';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { VARIANTS } from '../../variants.js';
import { windowFaults } from './windows.js';

function faultsWith(flags) {
  const device = bootSnippet(`pcie { compatible = "pcie"; reg = <0x2000000 0x1000>; reg-names = "cs";
    device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
    ranges = <${flags} 0 0x13000000 0x13000000 0 0xd000000>, <0x42000000 0 0x20000000 0x20000000 0 0x20000000>; };`).device(
    '/pcie',
  );
  return [...windowFaults(device, claimHostBridge(device), VARIANTS.tegra124)];
}

it('takes the smaller of two prefetchable windows for the missing non-prefetchable one', () => {
  expect(faultsWith('0x42000000')).toMatchObject([{ fix: expect.stringContaining('0x13000000 non-prefetchable') }]);
  expect(faultsWith('0x02000000')).toEqual([]);
});
