import { listOf, treeEdit, type Finding } from '@sdk/core';
import { ifReadable, mapInterrupt } from '@sdk/dt';
import { enabledWith, isOfChip, isPciBridge, isPcieHost, type Rule, type Run } from '@sdk/run';

const MAP = 'interrupt-map';
const MASK = 'interrupt-map-mask';
const PINS = ['INTA', 'INTB', 'INTC', 'INTD'];

/** A root port whose map has some of the four pins. Conventional PCI is left out: its boards wire each device's own. */
function* check(run: Run): Iterable<Finding> {
  for (const node of enabledWith(run, MAP)) {
    const isPort = isPcieHost(node) || (isPciBridge(node) && node.parent !== undefined && isPcieHost(node.parent));
    if (!isPort || node.u32('#interrupt-cells') !== 1 || node.children.some((child) => child.has(MAP))) continue;
    // A map whose entries name devices is for functions inside the chip.
    if (node.u32(MAP) !== 0) continue;
    const targets = ifReadable(() => PINS.map((_, pin) => mapInterrupt(node, [0, 0, 0], [pin + 1])));
    const lost = PINS.filter((_, pin) => !targets?.[pin]);
    if (lost.length === 0 || lost.length === PINS.length) continue;
    const routed = PINS.filter((pin) => !lost.includes(pin));
    if (routed.length > 1 && isOfChip({ node, property: MAP })) continue;
    yield {
      id: 'pci-intx-partial',
      severity: 'warning',
      message: `${MAP} of ${node.name} routes only ${listOf(routed)}, so a function on ${listOf(lost, 'or')} gets no interrupt without MSI`,
      at: { node, property: MAP },
      related: node.has(MASK) ? [{ at: { node, property: MASK }, message: 'this mask tells the pins apart' }] : [],
      affects: [node],
      fix: `add an entry for ${listOf(lost)}; or, if the chip has one interrupt for all four, write the entry and ${MASK} with <0 0 0 0>`,
      candidates: [[treeEdit.restore(node, MAP)], [treeEdit.restore(node, MASK)]],
    };
  }
}

export const unroutedIntx: Rule = {
  check,
  findings: {
    'pci-intx-partial': {
      summary: "A root port's interrupt-map leaves out some of INTA to INTD",
      explanation:
        "A card's first function uses INTA, so most cards work. Its other functions, and cards behind a switch, arrive on the other pins, and get no interrupt unless they use MSI.",
    },
  },
};
