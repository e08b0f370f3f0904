import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { defaultPinsOf, type Rule, type Run } from '@sdk/run';
import { PINS } from '../pads/settings.js';
import { padEntriesOf, type Functions, type Refusal } from '../pinmux/entries.js';

/** Pin states of enabled devices that ask for a pin or a function which the chip does not have. */
function* check({ chip, kernel, vendorKernel }: Run): Iterable<Finding> {
  // NVIDIA's kernels have other tables.
  if (!chip?.pinFunctions || vendorKernel) return;
  const tables = new Map<DtNode, Functions | undefined>();
  for (const { node, status } of kernel.devices) {
    if (!node?.has('pinctrl-0') || status === 'disabled') continue;
    const initial = defaultPinsOf(node);
    for (const { kind, property, provider: state } of kernel.topology.linksOf(node)) {
      const controller = kind === 'pinctrl' ? kernel.topology.ownerOf(state)?.node : undefined;
      // Of a controller's own states Linux applies only the default; the others record what the bootloader sets.
      if (!controller || (controller === node && property !== initial)) continue;
      if (![state, ...state.children].some((each) => each.has(PINS))) continue;
      if (!tables.has(controller)) tables.set(controller, chip.pinFunctions(controller.compatible));
      const table = tables.get(controller);
      for (const mistake of table ? mistakesIn(state, controller, table) : []) {
        yield { id: 'pin-mux-impossible', severity: 'warning', ...mistake, affects: [node] };
      }
    }
  }
}

function* mistakesIn(state: DtNode, controller: DtNode, table: Functions): Iterable<Refusal> {
  if (state.has(PINS) && state.children.length === 0) {
    yield {
      message: `Linux reads only the children of a pin state, so ${state.name} sets nothing`,
      at: { node: state, property: PINS },
      fix: `move the properties of ${state.name} into a child node of it`,
    };
  }
  for (const node of state.children) {
    const refusal = padEntriesOf(node, controller, table).find((entry) => entry.refusal)?.refusal;
    if (refusal) yield refusal;
  }
}

export const impossibleMuxes: Rule = {
  check,
  findings: {
    'pin-mux-impossible': {
      summary: 'A pin state names a pin, or a function of a pin, that the chip does not have',
      explanation:
        'Each pin of a Tegra has at most four functions. Linux logs "invalid group" or "invalid function" and leaves the pin as it was. If the entry is the last of all that the device\'s states have, its probe fails with EINVAL. Checked on Tegra124, Tegra132, Tegra210, Tegra194 and Tegra234.',
    },
  },
};
