import type { DtNode } from '@sdk/dt';
import { decodePwm, pwmControllerOf, type PwmArgs } from '@sdk/pwm';
import { pwmOutputsOf } from '@sdk/pwm/model';
import { describeTime, describeWave } from '../../describe.js';
import { Failure, UsageError } from '../../errors.js';
import type { Command } from '../command.js';
import type { Session } from '../session.js';
import { parseNumber, parseTime } from '../values.js';

type Channel = PwmArgs & { readonly controller: DtNode };

const channelsOf = ({ board }: Session, node: DtNode): Channel[] =>
  board.kernel.topology
    .linksOf(node)
    .flatMap(({ kind, provider, args }) => (kind === 'pwm' ? { controller: provider, ...decodePwm(args) } : []));

const consumersOf = ({ board }: Session) =>
  board.tree.nodes().filter((node) => node.has('pwms') && !board.kernel.topology.disabledAncestorOf(node));

function channelNamed(session: Session, written: string): Channel {
  const [, name = written, number] = /^(.+):(.+)$/.exec(written) ?? [];
  const node = session.node(name);
  if (node.has('#pwm-cells')) return { controller: node, ...decodePwm([parseNumber(number ?? '0', 'a channel')]) };
  const channel = channelsOf(session, node)[parseNumber(number ?? '0', 'an entry')];
  if (!channel) throw new UsageError(`${written} is neither a PWM controller nor an entry of pwms`);
  return channel;
}

/** What is on the pad, where the controller is simulated. */
function describeChannel(session: Session, { controller, channel }: Channel): string {
  const block = session.blockOf(controller);
  const pad = pwmOutputsOf(session.board.sim).find((each) => each.block === block && each.channel === channel);
  const name = `${session.nameOf(controller)}:${channel}`;
  if (pad) return `${name} is ${describeWave(pad.value)}`;
  const state = pwmControllerOf(session.board.kernel, controller)?.ops.getState(channel);
  const asked = state?.enabled ? `${describeTime(state.dutyNs)} of every ${describeTime(state.periodNs)}` : 'nothing';
  return `${name} is not simulated; it has been asked for ${asked}`;
}

function parseDuty(text: string): number {
  const percent = /^\d+(\.\d+)?%$/.test(text) ? parseFloat(text) : Infinity;
  if (percent > 100) throw new UsageError(`"${text}" is not a duty; write 0% to 100%, or off`);
  return percent / 100;
}

function listChannels(session: Session): void {
  const rows = consumersOf(session).flatMap((node) =>
    channelsOf(session, node).map((channel) => [session.nameOf(node), describeChannel(session, channel)]),
  );
  if (rows.length === 0) session.out.line('the tree uses no PWM');
  session.out.table(rows);
}

export const pwmCommand: Command = {
  usage: 'pwm [NODE] [DUTY] [PERIOD]',
  summary: 'list the PWMs in use, show one, or set it: 40%, 40% 25us, off',
  details: [
    'NODE is a consumer such as a fan, or CONTROLLER:CHANNEL. The period stays as it is, or as the tree has it.',
  ],
  complete(session, args) {
    const nodes = [...consumersOf(session), ...session.board.tree.nodes().filter((node) => node.has('#pwm-cells'))];
    return [nodes.flatMap(({ labels, name }) => [...labels, name]), ['off', '50%', '100%']][args.length] ?? [];
  },
  run(session, name?: string, duty?: string, period?: string) {
    if (name === undefined) return listChannels(session);
    const target = channelNamed(session, name);
    const { controller, channel, inverted } = target;
    const { ops } = pwmControllerOf(session.board.kernel, controller) ?? {};
    if (!ops) throw new Failure(`${controller.name} has no driver bound`);
    if (channel >= (ops.channels ?? Infinity)) throw new UsageError(`${controller.name} has no channel ${channel}`);

    if (duty === 'off') ops.apply(channel, { enabled: false, periodNs: 0, dutyNs: 0 });
    else if (duty !== undefined) {
      const share = parseDuty(duty);
      const now = ops.getState(channel);
      const periodNs = period === undefined ? (now.enabled ? now : target).periodNs : parseTime(period);
      if (periodNs === 0) throw new UsageError(`give a period above 0, as in: pwm ${name} ${duty} 40us`);
      ops.apply(channel, { enabled: true, periodNs, dutyNs: Math.round(periodNs * share), inverted });
    }
    session.out.line(describeChannel(session, target));
  },
};
