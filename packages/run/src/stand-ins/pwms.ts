import { DeviceError, siteOf, treeEdit, type Candidate, type Finding, type Site, type SupplierLink } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode } from '@sdk/dt';
import { decodePwm, getPwm, providePwms, pwmControllerOf, type PwmState } from '@sdk/pwm';
import { isAssumed } from '../devices.js';
import type { StandIn } from '../plugin.js';
import { enabledWith, type Run } from '../run.js';
import { nodesWith } from '../tree/queries.js';
import { checkFan } from './fans.js';

/** One entry of a `pwms`. */
export interface PwmUse {
  readonly node: DtNode;
  readonly link: SupplierLink;
}

const OFF: PwmState = { enabled: false, periodNs: 0, dutyNs: 0 };

export const pwms: StandIn = {
  kind: 'pwm',

  providers: ({ tree }) => nodesWith(tree, '#pwm-cells'),
  provide(device, node, { parts }) {
    if (!node.enabled) return;
    const states = new Map<number, PwmState>();
    providePwms(
      device,
      {
        channels: parts.fact(node, 'pwmChannels'),
        apply: (channel, state) => states.set(channel, state),
        getState: (channel) => states.get(channel) ?? OFF,
      },
      node,
    );
  },

  use(device, link, run) {
    const node = device.requireNode();
    if (node.compatible.includes('pwm-fan')) {
      // Its driver asks for the first entry alone.
      if (link.index > 0) return;
      checkFan(device, run);
    }
    if (isAssumed(run.kernel.topology.ownerOf(link.provider))) {
      // What the cells mean on any other assumed controller is not known for sure, so they fail no probe.
      const channels = run.parts.fact(link.provider, 'pwmChannels') ?? Infinity;
      if (link.args.length < 2 || decodePwm(link.args).channel < channels) return;
      throw DeviceError.of('EINVAL', noSuchChannel({ node, link }, channels));
    }
    const pwm = getPwm(device, { index: link.index });
    // A fan is started at full speed by its probe. The others start their PWM later, and so probe whatever it says.
    if (!node.compatible.includes('pwm-fan')) return;
    const outcome = pwmOutcomeOf({ node, link }, run);
    if (typeof outcome === 'object') throw DeviceError.of('EINVAL', outcome);
    pwm.apply({ enabled: true, dutyNs: pwm.args.periodNs });
  },
};

function noSuchChannel({ node, link }: PwmUse, channels: number): Finding {
  return {
    id: 'bad-specifier',
    severity: 'error',
    message: `${link.provider.name} has no channel ${link.args[0]}; its last is ${channels - 1}`,
    at: siteOf(node, link),
    affects: [node],
    fix: `name a PWM that ${link.provider.path} has`,
  };
}

/** Every entry of every `pwms`, also on nodes that are no devices, as the LEDs of a `pwm-leds` are not. */
export function pwmUsesOf(run: Run): PwmUse[] {
  const { kernel } = run;
  return enabledWith(run, 'pwms').flatMap((node) =>
    kernel.topology.linksOf(node).flatMap((link) => (link.kind === 'pwm' ? { node, link } : [])),
  );
}

/** Leaves a clock with the parent that it has at boot. In a list, an empty entry keeps the others in their places. */
function withoutParent({ node, cell = 0 }: Site): Candidate[] {
  const property = 'assigned-clock-parents';
  const parents = ifReadable(() => specifiersOf(node, { property, cells: '#clock-cells' })) ?? [];
  const count = 1 + (parents.find((parent) => parent.cell === cell)?.args.length ?? 0);
  if (parents.length > 1) return [[treeEdit.replaceCells(node, property, cell, [0], count)]];
  const lists = node.has('assigned-clock-rates') ? [property] : [property, 'assigned-clocks'];
  return [lists.map((list) => treeEdit.delete(node, list))];
}

/** Where the tree chooses the parent of a controller's clock: on its own node, or on any other. */
function assignedParentOf(controller: DtNode, run: Run): Site | undefined {
  const clocksIn = (node: DtNode, property: string) =>
    ifReadable(() => specifiersOf(node, { property, cells: '#clock-cells' })) ?? [];
  const [own] = clocksIn(controller, 'clocks');
  for (const node of [controller, ...enabledWith(run, 'assigned-clock-parents')]) {
    const assigned = clocksIn(node, 'assigned-clocks').find(
      ({ provider, args }) => provider === own?.provider && args.join() === own.args.join(),
    );
    const parent = clocksIn(node, 'assigned-clock-parents').find(({ index }) => index === assigned?.index);
    if (parent) return siteOf(node, parent);
  }
  return undefined;
}

/** The period that a simulated controller makes of an entry, or why it refuses. Undefined for any other controller. */
export function pwmOutcomeOf({ node, link }: PwmUse, run: Run): number | Finding | undefined {
  const { round, clockShortfall, channels = Infinity } = pwmControllerOf(run.kernel, link.provider)?.ops ?? {};
  if (!round) return undefined;
  const { channel, periodNs, inverted } = decodePwm(link.args);
  const refusal = { severity: 'error', at: siteOf(node, link), affects: [node] } as const;
  if (channel >= channels) return noSuchChannel({ node, link }, channels);
  try {
    return round(channel, { enabled: true, periodNs, dutyNs: 0, inverted }).periodNs;
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    if (error.errno !== 'EINVAL') return undefined;
    const slow = inverted ? undefined : clockShortfall?.(periodNs);
    const parent = slow && assignedParentOf(link.provider, run);
    if (parent) {
      return {
        id: 'pwm-refused',
        ...refusal,
        message: `on this parent, the clock of ${link.provider.name} reaches only ${slow.hz} Hz, too slow for the period of ${periodNs} ns that ${node.name} asks for`,
        at: parent,
        related: [
          { at: refusal.at, message: `${node.name} asks for its period here` },
          { at: { node: link.provider, property: 'clocks' }, message: 'this is the clock' },
        ],
        fix: `choose a parent that gives at least ${slow.neededHz} Hz, or take this clock out of assigned-clocks and assigned-clock-parents`,
        candidates: withoutParent(parent),
      };
    }
    return {
      id: 'pwm-refused',
      ...refusal,
      message: `${link.provider.name} cannot make the PWM that ${node.name} asks for: ${error.message}`,
      related: inverted
        ? []
        : [{ at: { node: link.provider, property: 'clocks' }, message: 'this clock sets the range' }],
      fix: inverted
        ? 'take PWM_POLARITY_INVERTED out, and invert the levels or the duty range of the consumer instead'
        : `change ${periodNs} to a period within that range; the cell is in nanoseconds, not hertz`,
    };
  }
}
