import { refusedTimings } from '@sdk/memory-controller/tegra';
import { supplies, type Part } from '@sdk/run';

const SLOT_RAIL = /pci|pex|nvme|ssd|slot|m[._]?2/i;

/** What is known of Tegra's blocks, beyond what their drivers here show. */
export const parts: readonly Part[] = [
  { matches: /^nvidia,tegra(20|30|114|124|210|186|194)-i2c$/, kconfig: { symbols: ['I2C_TEGRA'] } },
  { matches: /^nvidia,tegra186-bpmp-i2c$/, kconfig: { symbols: ['I2C_TEGRA_BPMP'] } },
  { matches: /^nvidia,tegra(20|30|210)-gpio$/, kconfig: { symbols: ['GPIO_TEGRA'] } },
  { matches: /^nvidia,tegra\d+-sor1?$/, reads: { properties: supplies('avdd-io-hdmi-dp vdd-hdmi-dp-pll hdmi') } },
  { matches: /^nvidia,tegra(20|30|124|132)-emc$/, probeError: refusedTimings },
  { matches: /^nvidia,tegra124-ahci$/, reads: { properties: supplies('avdd hvdd vddio target-5v target-12v') } },
  { matches: /^nvidia,tegra\d+-mipi$/, cellCount: '#nvidia,mipi-calibrate-cells' },
  {
    matches: /^nvidia,tegra(194|234)-pcie$/,
    portProperties: { 'slot-power': 'vpcie3v3-supply' },
    outlets: [
      { supply: 'vpcie3v3', microvolts: 3_300_000, railName: SLOT_RAIL },
      { supply: 'vpcie12v', microvolts: 12_000_000, railName: SLOT_RAIL },
    ],
  },
  {
    matches: /^nvidia,tegra\d+-usb-phy$/,
    portProperties: { vbus: 'vbus-supply', 'hub-reset': 'nvidia,phy-reset-gpio' },
    outlets: [
      { supply: 'vbus', microvolts: 5_000_000, railName: /usb|vbus/i, unless: 'xusb-host', namedIn: 'nvidia,phy' },
    ],
  },
];
