import { siteOf, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, pwmUsesOf, type Run } from '@sdk/run';
import type { ChipPads, Pad, Route } from './chip-pads.js';
import { directionOf, type Direction } from './gpio-direction.js';
import type { Need } from './obstacles.js';

/** A signal of the tree that has to pass a pad. */
export interface PadUse {
  readonly pad: Pad;
  /** Where the user names it. */
  readonly at: Site;
  readonly need: Need;
  /** What is lost without it: 'led-0 cannot drive it'. */
  readonly loss: string;
  readonly isCertain: boolean;
  /** A GPIO line, or a signal that a block's model knows by this name. */
  readonly through:
    { readonly controller: DtNode; readonly id: number } | { readonly block: string; readonly signal: string };
}

/** What Linux itself does to a pad when a GPIO line is asked for. */
export function gpioTakeover({ vendorKernel }: Run, controller: DtNode, pad: Pad) {
  // The driver knows the pads of Xavier's port GG without being told.
  const knowsPad = controller.has('gpio-ranges') || (pad.name.startsWith('pex_l5') && pad.gpio?.startsWith('PGG'));
  return {
    selects: knowsPad === true,
    setsDirection: knowsPad === true && vendorKernel?.gpioSetsPadDirection === true,
  };
}

export function gpioNeed(run: Run, pads: ChipPads, controller: DtNode, pad: Pad, drives: boolean | undefined): Need {
  const { selects, setsDirection } = gpioTakeover(run, controller, pad);
  if (setsDirection) return {};
  return { drives: drives === true, reads: drives === false, gpioSelected: pads.hasGpioSelect && !selects };
}

function* gpioUses(run: Run, pads: ChipPads): Iterable<PadUse> {
  const { kernel, chipMap } = run;
  const lines = new Map(enabledWith(run, 'gpio-controller').map((node) => [node, chipMap.lineNamesOf(node)]));
  function* use(at: Site, controller: DtNode, id: number, direction: Direction | undefined): Iterable<PadUse> {
    const pad = pads.named(lines.get(controller)?.get(id) ?? '');
    if (!pad) return;
    const verb = direction ? (direction.drives ? 'drive' : 'read') : 'use';
    const named = /^gpios?$/.test(at.property ?? '')
      ? 'it'
      : `its ${at.property?.replace(/^interrupts.*/, 'interrupt')}`;
    const need = gpioNeed(run, pads, controller, pad, direction?.drives);
    const loss = `${at.node.name} cannot ${verb} ${named}`;
    yield { pad, at, need, loss, isCertain: direction?.isCertain ?? false, through: { controller, id } };
  }

  for (const node of run.consumers) {
    for (const link of kernel.topology.linksOf(node)) {
      if (link.kind !== 'gpio' && link.kind !== 'interrupt') continue;
      yield* use(siteOf(node, link), link.provider, link.args[0] ?? -1, directionOf(node, link));
    }
  }
  for (const node of enabledWith(run, 'gpio-hog')) {
    if (!node.parent || !['input', 'output-low', 'output-high'].some((state) => node.has(state))) continue;
    const direction = { drives: !node.has('input'), isCertain: true };
    for (const [cell, id] of (node.cells('gpios') ?? []).entries()) {
      if (cell % 2 === 0) yield* use({ node, property: 'gpios', cell }, node.parent, id, direction);
    }
  }
}

function signalUse(route: Route | undefined, at: Site, block: string, signal: string, loss: string): PadUse[] {
  if (!route) return [];
  const reads = signal === 'CLKREQ#';
  const need = { function: route.function, drives: !reads, reads };
  return [{ pad: route.pad, at, need, loss, isCertain: true, through: { block, signal } }];
}

function* pwmUses(run: Run, pads: ChipPads): Iterable<PadUse> {
  for (const { node, link } of pwmUsesOf(run)) {
    const block = run.chipMap.blockOf(link.provider)?.name;
    const [channel = 0] = link.args;
    if (!block?.startsWith('pwm') || !run.enabledNodes.has(link.provider)) continue;
    const loss = `the PWM of ${node.name} never leaves the chip`;
    yield* signalUse(pads.pwmRoute(block, channel), siteOf(node, link), block, `PWM ${channel}`, loss);
  }
}

function* pcieUses({ chipMap, enabledNodes }: Run, pads: ChipPads): Iterable<PadUse> {
  for (const { name } of chipMap.blocks) {
    const node = name.startsWith('pcie') ? chipMap.nodeOf(name) : undefined;
    if (!node || !enabledNodes.has(node) || node.compatible.some((each) => each.endsWith('-ep'))) continue;
    const perst = (port: DtNode, number: number, signal: string) => {
      const loss = `PERST# of ${port.name} never reaches its slot`;
      return signalUse(pads.pcieRoute(number, 'rst'), { node: port, property: 'status' }, name, signal, loss);
    };
    if (name === 'pcie') {
      // Its root ports are devices 1 and up, and may have a GPIO for PERST#.
      for (const port of node.children) {
        const index = (((port.u32('reg') ?? 0) >> 11) & 0x1f) - 1;
        const hasGpio = port.has('reset-gpios') || port.has('reset-gpio') || port.has('nvidia,rst-gpio');
        if (port.enabled && !hasGpio) yield* perst(port, index, `PERST# ${index}`);
      }
      continue;
    }
    const number = Number(name.slice('pcie-c'.length));
    yield* perst(node, number, 'PERST#');
    // Without this property the driver keeps the reference clock running, whatever the pad says.
    const property = 'supports-clkreq';
    const loss = `${node.name} never sees its card's CLKREQ#, and gives it no reference clock`;
    if (node.has(property))
      yield* signalUse(pads.pcieRoute(number, 'clkreq'), { node, property }, name, 'CLKREQ#', loss);
  }
}

/** The GPIOs, PWMs and PCIe sideband signals of the devices that are enabled. */
export function usesOf(run: Run, pads: ChipPads): PadUse[] {
  return [...gpioUses(run, pads), ...pwmUses(run, pads), ...pcieUses(run, pads)].filter(({ at }) =>
    run.kernel.topology.ownerOf(at.node),
  );
}
