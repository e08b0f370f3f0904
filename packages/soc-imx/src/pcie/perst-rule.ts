import { treeEdit, type Finding } from '@sdk/core';
import { liveSlots, type Rule, type Run } from '@sdk/run';
import { pcieDriver } from './driver.js';
import { INVERTED_PERST, perstOf } from './tree.js';

/** Linux has released PERST#, as it understands the line, and the level that it drives resets the card. */
function* check(run: Run): Iterable<Finding> {
  for (const { slot, controller: node } of liveSlots(run)) {
    const device = run.kernel.topology.ownerOf(node);
    if (device?.driver?.name !== pcieDriver.name || device.status !== 'bound') continue;
    // A wiring file that gives the line is compared with the tree already.
    if (run.schematic?.pcie?.some(({ port, perst }) => port === node && perst)) continue;
    const { property, driverActiveLow } = perstOf(node);
    const { perst } = slot.wiring;
    if (!perst || perst.pin !== run.carrier.pin(node, property)?.pin || perst.activeLow === driverActiveLow) continue;

    const levels = `Linux takes PERST# for active ${driverActiveLow ? 'low' : 'high'}, so it holds the card in reset`;
    const common = { id: 'imx-pcie-perst-polarity', severity: 'error', affects: [node] } as const;
    if (property === 'reset-gpio') {
      yield {
        ...common,
        message: `${levels}: for reset-gpio it goes by ${INVERTED_PERST}, and ignores the flag`,
        at: { node, property: driverActiveLow ? property : INVERTED_PERST },
        fix: driverActiveLow
          ? `add ${INVERTED_PERST}`
          : `remove ${INVERTED_PERST}; if the board inverts the line, change the flag to GPIO_ACTIVE_HIGH instead`,
        candidates: [[driverActiveLow ? treeEdit.set(node, INVERTED_PERST) : treeEdit.delete(node, INVERTED_PERST)]],
      };
    } else {
      const flag = { macro: `GPIO_ACTIVE_${driverActiveLow ? 'HIGH' : 'LOW'}`, value: Number(!driverActiveLow) };
      const cell = (node.cells(property)?.length ?? 1) - 1;
      yield {
        ...common,
        message: levels,
        at: { node, property, cell },
        fix: `change the flag to ${flag.macro}${driverActiveLow ? '' : '; if the board inverts the line, say so in a wiring file'}`,
        candidates: [[treeEdit.replaceCells(node, property, cell, [flag])]],
      };
    }
  }
}

export const perstPolarity: Rule = {
  check,
  findings: {
    'imx-pcie-perst-polarity': {
      summary: 'An i.MX PCIe controller releases PERST# to the level that asserts it',
      explanation:
        'The card stays in reset, and Linux logs that the link never came up. Under the name reset-gpios the flag gives the polarity. Under reset-gpio the flag is ignored, and the line is active low unless the node has reset-gpio-active-high.',
    },
  },
};
