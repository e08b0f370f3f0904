import { supplies, type Part } from '@sdk/run';

const takes = (perst: string, power?: string) => ({ portProperties: { perst, ...(power && { 'slot-power': power }) } });
/** These drivers set the GPIO to 1 to release the card, so their trees say GPIO_ACTIVE_HIGH of an active-low PERST#. */
const RELEASES_WITH_ONE = { resetsWhenLow: (flagSaysLow: boolean) => !flagSaysLow };

/** Where PCIe host drivers look for a slot's PERST# and power. Any other is taken to follow the standard binding. */
export const pcieHosts: readonly Part[] = [
  { matches: /^qcom,pcie-/, ...takes('perst-gpios', 'vddpe-3v3-supply') },
  {
    matches: /^qcom,pcie-(?!apq8064|ipq8064)/,
    reads: { properties: supplies('vdda vddpe-3v3'), isComplete: true },
  },
  { matches: /^starfive,jh7110-pcie$/, ...takes('perst-gpios', 'vpcie3v3-supply') },
  { matches: /^(renesas,pcie-rcar-gen[23]|brcm,bcm\d+-pcie)$/, portProperties: { 'slot-power': 'vpcie3v3-supply' } },
  { matches: /^(amlogic,\w+|marvell,armada-3700)-pcie$/, ...takes('reset-gpios') },
  { matches: /^rockchip,rk3399-pcie$/, ...takes('ep-gpios', 'vpcie3v3-supply'), ...RELEASES_WITH_ONE },
  { matches: /^rockchip,rk35[68]8-pcie$/, ...takes('reset-gpios', 'vpcie3v3-supply'), ...RELEASES_WITH_ONE },
  { matches: /^ti,dra7\d*-pcie(-rc)?$/, ...takes('gpios'), ...RELEASES_WITH_ONE },
  { matches: /^ti,(keystone-pcie|am654-pcie-rc|\w+-pcie-host)$/, ...takes('reset-gpios'), ...RELEASES_WITH_ONE },
  { matches: /^sifive,fu740-pcie$/, ...takes('reset-gpios'), ...RELEASES_WITH_ONE },
  { matches: /^hisilicon,kirin9[67]0-pcie$/, resetsWhenLow: () => true },
  {
    matches: /^fsl,imx\w+-pcie$/,
    ...takes('reset-gpios', 'vpcie-supply'),
    // Under its old name the line's flag is ignored, on every chip that had a binding with that name.
    resetsWhenLow: (flagSaysLow, node, property) =>
      property === 'reset-gpio' && node.compatible.some((name) => /^fsl,imx(6|7|8m)/.test(name))
        ? !node.has('reset-gpio-active-high')
        : flagSaysLow,
    reads: { properties: supplies('vpcie vpcie3v3aux vph'), isComplete: true },
  },
];
