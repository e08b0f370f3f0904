import { referenceTo, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, type Bench } from '../bench.js';

const CORES = ['snps,dwc3', 'cdns,usb3'];
/** Those that are known to read neither setting. Amlogic's and StarFive's, say, have a dr_mode of their own. */
const WRAPPER =
  /^((qcom|ti),dwc3|(fsl,imx8mp|rockchip,rk3399|xlnx,(zynqmp|versal)|ti,(am437x|am654|keystone))-dwc3|samsung,exynos\d+-dwusb3|ti,(am6[24]|j721e)-usb|fsl,imx8qm-usb3)$/;
/** With what a core does where its node is silent. */
const SETTINGS = { dr_mode: 'otg', 'maximum-speed': undefined };

const isCore = ({ compatible, enabled }: DtNode) => enabled && compatible.some((name) => CORES.includes(name));

/** A setting of a USB controller, written on the vendor's wrapper around it. Both are usually named `usb`. */
export function* settingsOnWrappers(bench: Bench): Iterable<Finding> {
  for (const [property, otherwise] of Object.entries(SETTINGS)) {
    for (const node of enabledWith(bench, property)) {
      const core = node.children.find(isCore);
      if (!core || !node.compatible.some((name) => WRAPPER.test(name))) continue;
      const given = node.string(property);
      if (given === (core.string(property) ?? otherwise)) continue;
      yield {
        id: 'property-misplaced',
        severity: 'warning',
        message: `${property} = "${given}" has no effect on ${node.name}; Linux reads it from the controller inside, ${core.name}`,
        at: { node, property },
        affects: [core],
        fix: `move it to ${referenceTo(core)}`,
      };
    }
  }
}
