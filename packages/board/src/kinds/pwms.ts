import { DeviceError, siteOf, type Finding, type SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { decodePwm, getPwm, providePwms, pwmControllerOf, type PwmState } from '@sdk/pwm';
import { enabledWith, isAssumed, type Bench } from '../bench.js';
import { isPlainBus, nodesWith } from '../tree-queries.js';
import { checkFan } from './fans.js';
import type { Kind } from './kind.js';
import { pwmChannelCountOf } from './known-parts.js';

interface Use {
  readonly node: DtNode;
  readonly link: SupplierLink;
}

const OFF: PwmState = { enabled: false, periodNs: 0, dutyNs: 0 };

export const pwms: Kind = {
  noun: 'PWM',

  providers: ({ tree }) => nodesWith(tree, '#pwm-cells'),
  standIn(device, node) {
    if (!node.enabled) return;
    const states = new Map<number, PwmState>();
    providePwms(
      device,
      {
        channels: pwmChannelCountOf(node),
        apply: (channel, state) => states.set(channel, state),
        getState: (channel) => states.get(channel) ?? OFF,
      },
      node,
    );
  },

  use(device, link, bench) {
    const node = device.requireNode();
    if (node.compatible.includes('pwm-fan')) checkFan(device, bench);
    if (isAssumed(bench.kernel.topology.ownerOf(link.provider))) {
      // What the cells mean on any other assumed controller is not known for sure, so they fail no probe.
      const channels = pwmChannelCountOf(link.provider) ?? Infinity;
      if (link.args.length < 2 || decodePwm(link.args).channel < channels) return;
      throw DeviceError.of('EINVAL', noSuchChannel({ node, link }, channels));
    }
    const pwm = getPwm(device, { index: link.index });
    // A fan is started at full speed by its probe. The others start their PWM later, and so probe whatever it says.
    if (!node.compatible.includes('pwm-fan')) return;
    const outcome = outcomeOf({ node, link }, bench);
    if (typeof outcome === 'object') throw DeviceError.of('EINVAL', outcome);
    pwm.apply({ enabled: true, dutyNs: pwm.args.periodNs });
  },

  *inspect(bench) {
    const uses = usesOf(bench);
    for (const use of uses) {
      const outcome = outcomeOf(use, bench);
      if (typeof outcome === 'object') yield outcome;
    }
    yield* sharedChannels(uses, bench);
  },

  report: (bench) => ({
    pwm: usesOf(bench).flatMap((use) => {
      const outcome = outcomeOf(use, bench);
      if (outcome === undefined) return [];
      const { channel, periodNs } = decodePwm(use.link.args);
      return {
        consumer: use.node.path,
        controller: use.link.provider.path,
        channel,
        requestedPeriodNs: periodNs,
        achievedPeriodNs: typeof outcome === 'number' ? outcome : null,
      };
    }),
  }),
};

function noSuchChannel({ node, link }: Use, channels: number): Finding {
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
function usesOf(bench: Bench): Use[] {
  const { kernel } = bench;
  return enabledWith(bench, 'pwms').flatMap((node) =>
    kernel.topology.linksOf(node).flatMap((link) => (link.noun === 'PWM' ? { node, link } : [])),
  );
}

/** The period that a simulated controller makes of an entry, or why it refuses. Undefined for any other controller. */
function outcomeOf({ node, link }: Use, { kernel }: Bench): number | Finding | undefined {
  const { round, channels = Infinity } = pwmControllerOf(kernel, link.provider)?.ops ?? {};
  if (!round) return undefined;
  const { channel, periodNs, inverted } = decodePwm(link.args);
  const refusal = { severity: 'error', at: siteOf(node, link), affects: [node] } as const;
  if (channel >= channels) return noSuchChannel({ node, link }, channels);
  try {
    return round(channel, { enabled: true, periodNs, dutyNs: 0, inverted }).periodNs;
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    if (error.errno !== 'EINVAL') return undefined;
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

/** The root and a plain bus have no driver that could read a child without a `compatible`. */
const hasDriver = ({ compatible, parent }: DtNode) =>
  compatible.length > 0 || (parent?.parent !== undefined && !isPlainBus(parent));

/** The conflicts that no probe has run into, since one side's driver is only assumed to ask. */
function* sharedChannels(uses: readonly Use[], { kernel }: Bench): Iterable<Finding> {
  // A lone cell is a channel on some controllers and a period on others.
  const live = uses.filter(
    ({ node, link }) => link.args.length >= 2 && hasDriver(node) && !kernel.topology.ownerOf(node)?.error,
  );
  for (const use of live) {
    const { provider, args } = use.link;
    const first = live.find(({ link }) => link.provider === provider && link.args[0] === args[0]);
    if (!first || first.node === use.node) continue;
    yield {
      id: 'pwm-conflict',
      severity: 'warning',
      message: `channel ${args[0]} of ${provider.name} is named by both ${first.node.name} and ${use.node.name}; the second to ask for it gets EBUSY`,
      at: siteOf(use.node, use.link),
      related: [{ at: siteOf(first.node, first.link), message: `${first.node.name} names the channel here` }],
      affects: [use.node],
      fix: 'check the schematic for who is wired to this output, and move or remove the other use',
    };
  }
}
