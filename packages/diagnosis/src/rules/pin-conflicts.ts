import { listOf, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { defaultPinsOf, isPlainBus, type Parts, type Rule, type Run } from '@sdk/run';

/** The pins and groups that a state muxes. One that only sets bias or drive claims nothing. */
function pinsMuxedBy(state: DtNode, parts: Parts, pins = new Set<string>()): Set<string> {
  const names = state.properties.map(({ name }) => name);
  if (names.some((name) => /(^|,)(pin-)?function$/.test(name))) {
    for (const list of names.filter((name) => /(^|,)(pins|groups)$/.test(name))) {
      const isText = state.property(list)?.bytes[0] !== 0;
      for (const pin of (isText ? state.strings(list) : state.cells(list)) ?? []) pins.add(String(pin));
    }
  }
  for (const pin of parts.fact(state, 'muxedPins')?.(state) ?? []) pins.add(pin);
  for (const child of state.children) pinsMuxedBy(child, parts, pins);
  return pins;
}

/** Two enabled devices whose default pin states mux the same pin. Linux fails the probe of the second. */
function* check({ kernel, parts }: Run): Iterable<Finding> {
  const { topology } = kernel;
  const owners = new Map<string, Site>();
  // A controller takes its own pins first, and the children of a plain bus probe whether or not the bus does.
  const isBusBehindHog = (bus: DtNode, hog: DtNode) =>
    isPlainBus(bus) &&
    topology.linksOf(bus).every(({ kind, provider }) => kind !== 'pinctrl' || isHogOf(hog, provider));
  const isHogOf = (controller: DtNode, state: DtNode) =>
    topology.ownerOf(state)?.node === controller &&
    topology.linksOf(controller).some(({ provider }) => provider === state);
  // Where the pin controller is simulated, the probe that it refused has the finding.
  const wasRefused = (node: DtNode) => topology.ownerOf(node)?.error?.finding?.id === 'pin-conflict';
  for (const { node, status } of kernel.devices) {
    if (!node?.has('pinctrl-names') || status === 'disabled') continue;
    // Linux sets a fixed clock up before there are devices, and never applies its pins.
    if (node.compatible.includes('fixed-clock')) continue;
    const property = defaultPinsOf(node);
    const clashes = new Map<DtNode, { first: Site; at: Site; pins: string[] }>();

    for (const { provider: state, cell } of topology.linksOf(node).filter((link) => link.property === property)) {
      const at = { node, property, cell };
      for (const pin of pinsMuxedBy(state, parts)) {
        const key = `${topology.ownerOf(state)?.node?.path} ${pin}`;
        const first = owners.get(key);
        if (!first) owners.set(key, at);
        else if (first.node !== node)
          clashes.set(first.node, { first, at, pins: [...(clashes.get(first.node)?.pins ?? []), pin] });
      }
    }
    for (const { first, at, pins } of clashes.values()) {
      if (wasRefused(node) || wasRefused(first.node)) continue;
      yield {
        id: 'pin-conflict',
        severity: isBusBehindHog(node, first.node) || isBusBehindHog(first.node, node) ? 'note' : 'warning',
        message: `${first.node.name} and ${node.name} both mux ${listOf(pins.slice(0, 3))}; the second to probe fails with EINVAL`,
        at,
        related: [{ at: first, message: `${first.node.name} takes it here` }],
        affects: [first.node, node],
        fix: 'move one of them to other pins, or disable the one that is not wired',
      };
    }
  }
}

export const pinConflicts: Rule = { check };
