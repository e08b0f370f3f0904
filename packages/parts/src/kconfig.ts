// The Kconfig symbols of the parts that commonly stand on a USB or PCIe path.
import type { DtNode } from '@sdk/dt';
import type { Part } from '@sdk/run';

const ONBOARD_HUB =
  /^usb(424,(2412|251[47]|[25]744)|451,(802[57]|814[02])|4b4,65(0[46]|70)|5e3,6(08|10|2[06])|bda,5?41[14]|2109,2?817)$/;

/** A hub that is always on needs no driver of its own. */
const isSwitchedHub = (node: DtNode) =>
  node.compatible.some((name) => ONBOARD_HUB.test(name)) &&
  node.properties.some(({ name }) => name === 'reset-gpios' || name.endsWith('-supply'));

const built = (matches: Part['matches'], ...symbols: string[]): Part => ({ matches, kconfig: { symbols } });

export const partSymbols: readonly Part[] = [
  built(/^gpio-usb-b-connector$/, 'USB_CONN_GPIO'),
  built(/^linux,extcon-usb-gpio$/, 'EXTCON_USB_GPIO'),
  built(/^cypress,cypd4226$/, 'UCSI_CCG'),
  built(/^fcs,fusb302$/, 'TYPEC_FUSB302'),
  built(/^richtek,rt171(1h|5)$/, 'TYPEC_RT1711H'),
  built(/^(nxp,ptn5110|tcpci)$/, 'TYPEC_TCPCI'),
  built(/^ti,hd3ss3220$/, 'TYPEC_HD3SS3220'),
  built(/^ti,tps6598x$/, 'TYPEC_TPS6598X'),
  built(/^st,stusb1600$/, 'TYPEC_STUSB160X'),

  built(isSwitchedHub, 'USB_ONBOARD_DEV|USB_ONBOARD_HUB'),
  built(/^microchip,usb(2422|251[234]bi?|2517i?)$/, 'USB_HUB_USB251XB'),
  built(/^smsc,usb(3503a?|3803)$/, 'USB_HSIC_USB3503'),

  built(/^(nxp|ti),[pt]cal?(950[56]|953[4-9]|955[4-7][ab]?|957[45]|6[45]\d\d)$/, 'GPIO_PCA953X'),
  built(/^nxp,pcf857[45]a?$/, 'GPIO_PCF857X'),
  built(/^nxp,pca9(54[02-8]|84[6-9])$/, 'I2C_MUX_PCA954x'),
  built(/^i2c-mux-gpio$/, 'I2C_MUX_GPIO'),
  built(/^maxim,max(77620|20024)$/, 'MFD_MAX77620', 'REGULATOR_MAX77620'),
  built(/^pwm-regulator$/, 'REGULATOR_PWM'),

  built(/^usb-nop-xceiv$/, 'NOP_USB_XCEIV'),
  built(/^snps,dwc2$/, 'USB_DWC2'),
  built(/^snps,dwc3$/, 'USB_DWC3'),
  built(/^cdns,usb3$/, 'USB_CDNS3'),
];
