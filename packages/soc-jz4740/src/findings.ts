import type { Catalogue } from '@sdk/core';
import { findings as musb } from '@sdk/musb';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  ...musb,
  'interrupt-misses-intc': {
    summary: "On an Ingenic chip, a device's interrupt goes to the CPU's controller",
    explanation:
      "Devices interrupt through the chip's own controller, which takes one of the CPU's eight lines. A higher number on the CPU's controller cannot be mapped, so Linux fails the probe for want of an interrupt. Point interrupt-parent at the chip's controller, which needs #interrupt-cells.",
  },
};
