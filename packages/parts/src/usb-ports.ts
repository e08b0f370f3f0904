import { supplies, type Part } from '@sdk/run';

const readsOnly = (names = '') => ({ reads: { properties: names ? supplies(names) : [], isComplete: true } });
const readsVbus = { reads: { properties: supplies('vbus') } };

/** Where USB controllers, PHYs and hubs take a port's role, VBUS, over-current polarity and lines from. */
export const usbPorts: readonly Part[] = [
  {
    matches:
      /^(snps,dwc[23]|cdns,usb3|chipidea,usb2|qcom,ci-hdrc|fsl,imx27-usb|mediatek,mtu3|brcm,bcm2835-usb|amlogic,meson-\w+-usb-ctrl)$|musb/,
    usbRole: 'dual',
  },

  {
    matches: /^fsl,imx(27|6ul)-usb$/,
    overCurrent: {
      flags: {
        none: 'disable-over-current',
        'active-high': 'over-current-active-high',
        'active-low': 'over-current-active-low',
      },
    },
  },
  {
    matches: /^fsl,imx8mp-dwc3$/,
    overCurrent: { flags: { 'active-low': 'fsl,over-current-active-low' }, otherwise: 'active-high' },
  },
  { matches: /^snps,dwc2$/, overCurrent: { flags: { none: 'disable-over-current' } } },
  { matches: /^generic-ehci$/, overCurrent: { flags: { none: 'spurious-oc' } } },

  { matches: /^(fsl,imx27-usb|chipidea,usb2|qcom,ci-hdrc|ti,(am437x-)?dwc3|mediatek,(mtk-xhci|mtu3))$/, ...readsVbus },
  { matches: /^(amlogic,meson-\w+-usb-ctrl|renesas,(rcar-gen3|rzg2l)-usb2-phy|fsl,imx8m[pq]-usb-phy)$/, ...readsVbus },
  { matches: /^(samsung,\w+-usb(2|drd)-phy|socionext,uniphier-\w+-usb3-[hs]sphy|fcs,fusb302)$/, ...readsVbus },
  { matches: /^(snps,dwc3|(qcom|fsl,imx8mp|rockchip,rk3399|xlnx,zynqmp)[,-]dwc3|cdns,usb3)$/, ...readsOnly() },
  { matches: /^(generic-[eoux]hci|marvell,(armada-\w+-xhci|orion-ehci))$/, ...readsOnly() },
  { matches: /^(amlogic,(g12a|meson-gxl|meson-gxbb)-usb2-phy|ti,(omap-usb2|dra7x-usb2|am437x-usb2))$/, ...readsOnly() },
  {
    matches: ({ parent }) => parent?.compatible.some((name) => /^rockchip,\w+-usb2phy$/.test(name)) ?? false,
    ...readsOnly(),
  },
  { matches: /^qcom,(\w+-qusb2|qusb2-v2)-phy$/, ...readsOnly('vdd vdda-pll vdda-phy-dpdm') },
  { matches: /^qcom,usb-snps-(hs-[57]nm|femto-v2)-phy$/, ...readsOnly('vdda-pll vdda33 vdda18') },
  { matches: /^qcom,\w+-snps-eusb2-phy$/, ...readsOnly('vdd vdda12') },
  { matches: /^qcom,\w+-qmp-usb3(-uni)?-phy$/, ...readsOnly('vdda-phy vdda-pll') },

  {
    matches: /^allwinner,sun\w+-\w+-usb-phy$/,
    portProperties: {
      vbus: 'usb#_vbus-supply',
      'id-detect': 'usb#_id_det-gpios',
      'vbus-detect': 'usb#_vbus_det-gpios',
    },
  },
  { matches: /^atmel,\w+-ohci$/, portProperties: { vbus: 'atmel,vbus-gpio' } },
  { matches: /^(atmel|microchip),\w+-udc$/, portProperties: { 'vbus-detect': 'atmel,vbus-gpio' } },
  { matches: /^samsung,exynos4210-ehci$/, portProperties: { vbus: 'samsung,vbus-gpio' } },
  { matches: /^xlnx,zynqmp-dwc3$/, portProperties: { 'hub-reset': 'reset-gpios' } },
  // Its driver sets the GPIO to 1 to run the hub.
  { matches: /^smsc,usb4604$/, resetsWhenLow: (flagSaysLow) => !flagSaysLow },

  { matches: /^(linux,extcon-usb-gpio|ti,palmas-usb-vid)$/, isCableDetector: true },
];
