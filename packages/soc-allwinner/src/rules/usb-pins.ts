import { defaultPinsOf, siteOf, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { decodeGpio } from '@sdk/gpio';
import type { Rule, Run } from '@sdk/run';
import { functionOf, pinsOf } from '../driver/pio.js';
import { pinNameOf } from '../registers/pio.js';
import type { Pio } from '../socs/soc.js';
import { phyOf } from './usb-nodes.js';

/** On the older chips Linux lets a pin be a GPIO and in a pin state at once, and the later probe gets it. */
function* check(run: Run): Iterable<Finding> {
  const { soc, phy } = phyOf(run) ?? {};
  if (!soc || !phy) return;
  const { topology } = run.kernel;
  const rails = topology.linksOf(phy).flatMap(({ kind, provider }) => (kind === 'regulator' ? provider : []));
  for (const user of new Set([phy, ...rails.filter(({ enabled }) => enabled)])) {
    for (const link of topology.linksOf(user)) {
      const pio = soc.pios.find(({ name }) => run.chipMap.nodeOf(name) === link.provider);
      if (link.kind !== 'gpio' || !pio || pio.isStrict) continue;
      const { id } = decodeGpio(link.args);
      for (const { at, state } of statesWith(pio, link.provider, id, run)) {
        yield {
          id: 'pin-conflict',
          severity: 'warning',
          message: `${user.name} uses ${pinNameOf(pio, id)} as a GPIO, and ${at.node.name} muxes it to ${functionOf(state)}; whichever probes last gets it`,
          at: siteOf(user, link),
          related: [{ at, message: `${at.node.name} takes it here` }],
          fix: 'leave the pin to one of them: move the other to its own pins, or disable it if it is not wired',
        };
      }
    }
  }
}

/** The default states of enabled devices that give a pin to a peripheral. */
function* statesWith(pio: Pio, controller: DtNode, id: number, run: Run): Iterable<{ at: Site; state: DtNode }> {
  for (const node of run.tree.nodesByProperty().get('pinctrl-names') ?? []) {
    if (!run.enabledNodes.has(node)) continue;
    for (const link of run.kernel.topology.linksOf(node)) {
      const { property, provider: state } = link;
      if (property !== defaultPinsOf(node) || state.parent !== controller) continue;
      if (!/^(gpio_|irq$)/.test(functionOf(state) ?? 'gpio_') && pinsOf(pio, state).includes(id)) {
        yield { at: siteOf(node, link), state };
      }
    }
  }
}

export const usbPinsRule: Rule = { check };
