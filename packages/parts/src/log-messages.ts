// What the drivers of common parts print.
import type { LogMessage, LogTrouble } from '@sdk/core';

const FAILS = /^probe with driver \S+ failed with error -(?:5|6|19|22|110|121)$/;

const silent = (part: string, loss: string): LogTrouble => ({
  id: 'log-part-silent',
  severity: 'warning',
  says: `is ${part} that does not answer, so ${loss}`,
  causes: [
    "it is not fitted: the tree is a developer kit's, and this board lacks the chip",
    'it is on another bus or at another address',
    'it has no power, or is held in reset',
  ],
  next: 'look for it on the schematic and with `i2cdetect`; if it is not there, disable its node and what refers to it',
});

export const messages: readonly LogMessage[] = [
  {
    driver: /^(?:(?:typec_)?fusb30\d|ucsi_ccg|tcpci\w*|tps6598x|hd3ss3220|tusb320|extcon-tusb320|stusb160x|ptn5150)$/,
    pattern: FAILS,
    means: silent('a Type-C controller', 'its port gets no role'),
  },
  {
    driver: /^(?:pca953x|pcf857x|mcp230xx)$/,
    pattern: FAILS,
    means: silent('a GPIO expander', 'whatever it switches waits for ever'),
  },
  { driver: /^(?:rockchip|brcm)-pcie$/, pattern: /^(?:PCIe link training gen1 timeout|link down)/, means: 'link-down' },
  {
    driver: /^pwm-fan$/,
    pattern: /^Failed to configure PWM: -22/,
    means: {
      id: 'log-probe-failed',
      severity: 'error',
      says: 'is refused its PWM setting',
      causes: ["the period in pwms is one that the PWM's clock cannot make", 'the PWM cannot invert its output'],
      next: 'give a longer period in pwms; `bringup boot` shows what the PWM makes of it',
    },
  },
];
