import { defaultPinsOf, siteOf, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed, type Rule, type Run } from '@sdk/run';
import { isSoc } from '../soc.js';
import { BANK_SIZE, bankOf, GPIO_FUNCTION, pinNameOf } from '../tables/pins.js';

/** Each pin in the default state of a node, with its function. */
function pinsOf(node: DtNode): { pin: number; mux: number; at: Site }[] {
  const property = defaultPinsOf(node);
  return (node.cells(property) ?? []).flatMap((phandle, cell) => {
    const cells = node.tree.byPhandle(phandle)?.cells('rockchip,pins') ?? [];
    return cells.flatMap((bank, start) => {
      const [line = 0, mux = 0] = cells.slice(start + 1, start + 3);
      return start % 4 === 0 ? { pin: bank * BANK_SIZE + line, mux, at: { node, property, cell } } : [];
    });
  });
}

/** A GPIO line of a simulated device, whose pin another device's state gives to a function. The last to probe wins. */
function* check({ chip, kernel, consumers }: Run): Iterable<Finding> {
  if (!isSoc(chip?.name)) return;
  const { topology } = kernel;
  const isUp = (node: DtNode) => topology.ownerOf(node)?.status === 'bound';
  const muxed = consumers
    .filter((node) => node.has('pinctrl-0') && isUp(node) && !node.compatible.includes('fixed-clock'))
    .flatMap(pinsOf);

  for (const node of consumers) {
    if (!isUp(node) || isAssumed(topology.ownerOf(node))) continue;
    for (const link of topology.linksOf(node)) {
      const bank = link.kind === 'gpio' ? bankOf(link.provider) : undefined;
      if (bank === undefined) continue;
      const pin = bank * BANK_SIZE + (link.args[0] ?? 0);
      const users = muxed.filter((each) => each.pin === pin);
      const other = users.find(({ mux }) => mux !== GPIO_FUNCTION)?.at;
      // With the pin in a state of its own too, the two states clash, and that is found apart.
      if (!other || users.some(({ at }) => at.node === node)) continue;
      yield {
        id: 'rockchip-gpio-remuxed',
        severity: 'warning',
        message: `${node.name} uses ${pinNameOf(pin)} as a GPIO, and the pin state of ${other.node.name} gives that pin to another function`,
        at: siteOf(node, link),
        related: [{ at: other, message: `${other.node.name} muxes it here` }],
        affects: [node, other.node],
        fix: `check the line against the schematic; if it is right, move ${other.node.name} to other pins, or disable it`,
      };
    }
  }
}

export const remuxedLines: Rule = {
  check,
  findings: {
    'rockchip-gpio-remuxed': {
      summary: "A GPIO line's pin is muxed to another device's function",
      explanation:
        "Rockchip's pin controller lets a GPIO user and a pin state have the same pin, and logs nothing. Whichever probes last gets it: either the rail or reset stops following its GPIO, or the other device loses a signal.",
    },
  },
};
