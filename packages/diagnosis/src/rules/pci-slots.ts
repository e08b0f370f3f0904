import type { Finding } from '@sdk/core';
import { liveSlots, type Rule, type Run } from '@sdk/run';

/** A slot in which the card gets no link, or a narrow one. */
function* check(run: Run): Iterable<Finding> {
  for (const { slot, controller } of liveSlots(run)) {
    const why = slot.whyDead();
    if (why === undefined) continue;
    const common = { at: { node: slot.node ?? controller }, affects: [controller], symptom: true };
    yield slot.link
      ? {
          id: 'pci-link-narrow',
          severity: 'warning',
          message: `a card in ${slot.name} links only x${slot.link.width}: ${why}`,
          fix: 'list the PHY of every lane that reaches this slot, in order',
          ...common,
        }
      : {
          id: 'pci-link-down',
          severity: 'error',
          message: `a card in ${slot.name} gets no link: ${why}`,
          fix: "check this slot's supplies, its PHYs and its reference clock against the schematic",
          ...common,
        };
  }
}

export const deadSlots: Rule = {
  check,
  findings: {
    'pci-link-down': {
      summary: 'A card in an enabled slot gets no link',
      explanation:
        'Linux logs that the link never came up and calls the probe a success, so the slot looks empty. The message says what was missing: power, a clock, a PHY or the release of PERST#.',
    },
    'pci-link-narrow': {
      summary: 'A link trains on fewer lanes than reach its slot',
      explanation:
        'A link uses the lanes from 0 up to the first dead one, rounded down to a power of two. The card works, at a part of its bandwidth. List the PHY of each wired lane, in order.',
    },
  },
};
