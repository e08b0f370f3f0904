import { describe, expect, it } from 'vitest';
import { uphy as tx2 } from '../tegra186/uphy.js';
import { uphy as xavier } from '../tegra194/uphy.js';
import { uphy as orin } from '../tegra234/uphy.js';

describe('ODMDATA', () => {
  it('on Orin is the same as tokens and as a number', () => {
    const number = `0x${(41 * 2 ** 26 + (1 << 23) + (9 << 18)).toString(16)}`;
    const tokens = 'gbe-uphy-config-9, nvhs-uphy-config-1,hsio-uphy-config-41,disable-tegra-wdt,my-carrier';
    for (const uphy of ['hsio', 'nvhs', 'gbe']) {
      expect(orin.parse(number).tableOf(uphy)).toEqual(orin.parse(tokens).tableOf(uphy));
    }
    expect(orin.parse(number).tableOf('gbe').owners.slice(0, 3)).toEqual(['C7', 'C9', 'C8']);
  });

  it('on Orin takes the last token for a UPHY, and leaves one without a token unknown', () => {
    const value = orin.parse('gbe-uphy-config-8,gbe-uphy-config-9');
    expect([value.tableOf('gbe').name, value.tableOf('hsio')]).toEqual(['gbe-uphy-config-9', undefined]);
  });

  it.each([
    'pcie-xbar-4-1-0-1-2,enable-ufs-uphy-l10,enable-nvhs-uphy-pcie-c5,enable-pcie-c5-endpoint,normal-build',
    'PCIE_XBAR_4_1_0_1_2,UFS_x1_L1,NVHS_PCIE,pcie-c5-endpoint-enable,enable-debug-console',
  ])("on Xavier is read back from a running board's %s", (tokens) => {
    expect(xavier.parse(tokens).text).toBe('0x9191000');
    expect(xavier.parse(tokens).tableOf('nvhs').endpoints).toEqual(['C5']);
  });

  it('on TX2 leaves a lane without a token unknown', () => {
    const { owners } = tx2.parse('enable-pcie-on-uphy-lane0,enable-xusb-on-uphy-lane1').tableOf('uphy');
    expect(owners).toEqual(['PCIe', 'usb3-1', '?', 'PCIe', '?']);
  });

  it.each([
    ['', orin, 'it is empty'],
    ['banana', orin, 'no token that the flash tool knows'],
    ['gbe-uphy-config-x,hsio-uphy-config-0', orin, '"gbe-uphy-config-x" is no setting'],
    ['gbe-uhpy-config-8,hsio-uphy-config-0', orin, '"gbe-uhpy-config-8" is no setting'],
    ['gbe-uphy-config-8 hsio-uphy-config-0', orin, 'commas between them'],
    ['gbe-uphy-config-8', xavier, 'it looks like 0x9190000'],
    ['0x9190000,0x1', xavier, 'does not come first'],
    ['0x1FFFFFFFF', xavier, 'not a number of 32 bits'],
    ['0x10g0000', tx2, 'not a number of 32 bits'],
    ['-1', tx2, 'not a number of 32 bits'],
  ])('"%s" is refused', (value, scheme, why) => expect(() => scheme.parse(value)).toThrow(why));
});
