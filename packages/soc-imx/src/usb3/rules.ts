import { referenceTo, siteOf, treeEdit, type Finding } from '@sdk/core';
import { enableLineOf } from '@sdk/regulator';
import type { Rule, Run } from '@sdk/run';
import { APPLIED_PINS } from '../pins/driver.js';
import { gpioUsesOf } from '../pins/uses.js';
import { POWER_LOW } from './glue-driver.js';

const PHY_NAMES = ['usb2-phy', 'usb3-phy'];

/** The two ports are wired to their own PHYs, and Linux starts whichever the tree names. */
function* wrongPhys({ chipMap, kernel, enabledNodes }: Run): Iterable<Finding> {
  for (const port of [1, 2]) {
    const [node, right] = [chipMap.nodeOf(`usb${port}`), chipMap.nodeOf(`usb${port}-phy`)];
    if (!node || !right || !enabledNodes.has(node)) continue;
    const links = kernel.topology.linksOf(node).filter(({ kind }) => kind === 'phy');
    const wrong = links.find(({ provider }) => provider !== right && chipMap.blockOf(provider));
    const own = links.filter(({ provider }) => provider === right);
    const names = treeEdit.set(node, 'phy-names', ...PHY_NAMES);
    // Elsewhere the USB core starts a PHY that DWC3 has not found. This glue tells it not to.
    if (own.length > 0 && !links.some(({ name = '' }) => PHY_NAMES.includes(name))) {
      yield {
        id: 'resource-not-listed',
        severity: 'error',
        message: `${right.name} is never started: ${node.name} asks for it as "usb2-phy" and "usb3-phy", and phy-names has neither`,
        at: { node, property: 'phy-names' },
        affects: [node],
        fix: 'set phy-names = "usb2-phy", "usb3-phy"',
        candidates: [[names]],
      };
    }
    if (own.length > 0 || (!wrong && node.has('phys'))) continue;
    yield {
      id: 'imx-usb-wrong-phy',
      severity: 'error',
      message: `${node.name} is wired to ${right.name}, ${wrong ? `not to ${wrong.provider.name}` : 'and lists no PHY'}`,
      at: wrong ? siteOf(node, wrong) : { node, property: 'phys' },
      affects: [node],
      fix: `set phys = <${referenceTo(right)}>, <${referenceTo(right)}>`,
      candidates: [[treeEdit.set(node, 'phys', [right], [right]), names]],
    };
  }
}

/** Where a regulator's enable pad is muxed to a port's power output, it is the glue's polarity that counts. */
function* wrongPowerPolarity(run: Run): Iterable<Finding> {
  const { pads, settings } = run.kernel.service(APPLIED_PINS);
  for (const { node, link, bank, line, controller } of gpioUsesOf(run)) {
    const pad = pads?.byGpio(bank, line);
    const setting = pad && settings.get(pad);
    const signal = setting && pads?.signalOf(pad, setting.mode);
    const glue = run.chipMap.nodeOf(`usb${/^USB(\d)_OTG_PWR$/.exec(signal ?? '')?.[1]}-glue`);
    const enable = node.compatible.includes('regulator-fixed') ? enableLineOf(node) : undefined;
    if (!setting || !glue?.enabled || !enable || enable.activeLow === glue.has(POWER_LOW)) continue;
    const level = (isLow: boolean) => (isLow ? 'low' : 'high');
    yield {
      id: 'imx-usb-power-polarity',
      severity: 'error',
      message: `${node.name} is on while ${pad.name} is ${level(enable.activeLow)}, but that pad is ${signal}, which ${glue.name} drives ${level(!enable.activeLow)} to power its port`,
      at: { node: glue, property: POWER_LOW },
      related: [
        { at: setting.at, message: `the pad is ${signal} here` },
        { at: siteOf(node, link), message: 'the regulator names it here' },
      ],
      affects: [node, controller],
      fix: `${enable.activeLow ? 'add' : 'delete'} ${POWER_LOW}, or mux the pad as a GPIO`,
      candidates: [[enable.activeLow ? treeEdit.set(glue, POWER_LOW) : treeEdit.delete(glue, POWER_LOW)]],
    };
  }
}

export const usb3Rules: Rule = {
  check: (run) => (run.chip?.name === 'imx8mp' ? [...wrongPhys(run), ...wrongPowerPolarity(run)] : []),
};
